"""``harvestfit add``: from any table to a stock in a study."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from harvestfit.cli.options import SettingsFile
from harvestfit.errors import InputError, printable

if TYPE_CHECKING:
    from harvestfit.ingest.adding import NewStock


def add(
    files: Annotated[
        list[Path],
        typer.Argument(
            help="Tables, logbooks, or the files of JABBA, SPiCT, ASPIC, CMSY, RAM or FAO."
        ),
    ],
    name: Annotated[str | None, typer.Option(help="The name of the stock's files.")] = None,
    folder: Annotated[Path, typer.Option("--dir", help="The study folder.")] = Path(),
    settings: SettingsFile = None,
    stock: Annotated[
        list[str] | None, typer.Option(help="Add only this stock of many. Can be repeated.")
    ] = None,
    catch_only: Annotated[
        bool, typer.Option("--catch-only", help="Also add the stocks that have no usable index.")
    ] = False,
    force: Annotated[
        bool, typer.Option("--force", help="Update a stock even if values are revised or lost.")
    ] = False,
) -> None:
    """Write data/NAME.csv and data/NAME.toml for each stock, or update one that is there."""
    from harvestfit.ingest.notes import for_terminal
    from harvestfit.ingest.saving import save
    from harvestfit.ingest.updating import Update
    from harvestfit.records.adding import plan

    batch, data = plan(files, settings, name, stock or (), catch_only, folder), folder / "data"
    for new in batch.stocks:
        print(for_terminal(new.stock), file=sys.stderr)
        if isinstance(new, Update):
            lines = (f"  {line.render(new.stock.settings.language)}" for line in new.lines())
            print(*map(printable, [_written(new, data), *lines]), sep="\n")
    kept = save(batch.stocks, folder, files, force)
    for new in batch.stocks:
        if not isinstance(new, Update):
            print(f"Added {_written(new, data)} and {data / new.stem}.toml")
        elif old := kept[new.stem]:
            print(
                f"Updated {_written(new, data)}, and kept its settings. The old files are in {old}"
            )
            if new.clash:
                print(f"Mend the settings before the next run: {new.clash}", file=sys.stderr)
    for label, reasons in (("Skipped", batch.skipped), ("Could not add", batch.failed)):
        for stock_name, reason in reasons.items():
            print(f"{label} {stock_name}: {reason}", file=sys.stderr)
    if not batch.stocks:
        raise InputError("no stock could be added, for the reasons above.")
    if batch.failed:
        raise InputError(
            f"could not add {', '.join(batch.failed)}; the other stocks were added. "
            "Mend each, and add it with --stock NAME."
        )


def _written(new: "NewStock", data: Path) -> str:
    """Name a stock's new table and files of records."""
    names = [f"{new.stem}.csv"] * bool(new.table) + list(new.copies)
    return ", ".join(str(data / name) for name in names)
