"""``harvestfit check``: how a table is read."""

import sys
from typing import Annotated

import typer

from harvestfit.cli.options import File, SettingsFile


def check(
    file: File,
    csv: Annotated[bool, typer.Option("--csv", help="Print only the tidy table.")] = False,
    settings: SettingsFile = None,
) -> None:
    """Say how a table and its settings are read, without fitting anything."""
    from harvestfit.ingest import read_stock, tidy_csv

    stock = read_stock(file, settings)
    notes = "".join(f"  {note.render(stock.settings.language)}\n" for note in stock.notes)
    print(f"{stock.name}\n{notes}", end="", file=sys.stderr if csv else sys.stdout)
    if csv:
        typer.echo(tidy_csv(stock).encode("utf-8"), nl=False)
    elif stock.has_table:
        print(f"\n{tidy_csv(stock)}", end="")
