"""``harvestfit check``: how a table is read."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from harvestfit.cli.options import File, SettingsFile
from harvestfit.errors import InputError

if TYPE_CHECKING:
    from harvestfit.stock import Stock


def check(
    file: File,
    csv: Annotated[bool, typer.Option("--csv", help="Print only the tidy table.")] = False,
    settings: SettingsFile = None,
    plot: Annotated[
        Path | None, typer.Option(help="Draw each series as it was read: a .png, .svg or .pdf.")
    ] = None,
) -> None:
    """Say how a table and its settings are read, without fitting anything."""
    from harvestfit.ingest import tidy_csv
    from harvestfit.ingest.notes import for_terminal
    from harvestfit.records.stocks import read_stock
    from harvestfit.suspects.wording import warning_of_suspects

    stock = read_stock(file, settings)
    if plot is not None:
        _plot(stock, plot)
    print(for_terminal(stock), file=sys.stderr if csv else sys.stdout)
    sys.stderr.write(warning_of_suspects(stock))
    if csv:
        typer.echo(tidy_csv(stock).encode("utf-8"), nl=False)
    elif stock.has_table:
        print(f"\n{tidy_csv(stock)}", end="")


def _plot(stock: "Stock", path: Path) -> None:
    from harvestfit.plotting.output import plot_file
    from harvestfit.plotting.series import draw_series

    if not stock.has_table:
        raise InputError(f"--plot {path}: a stock from [parameters] has no series. Leave it out.")
    with plot_file(path, stock.name, columns=1) as (axes,):
        axes.figure.set_figheight(1.2 + 1.1 * len(stock.series))  # type: ignore[union-attr]
        draw_series(axes, stock, stock.settings.language)
