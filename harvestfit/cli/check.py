"""``harvestfit check``: how a table is read."""

import sys
from pathlib import Path
from typing import Annotated

import typer


def check(
    file: Annotated[Path, typer.Argument(help="A table, or a .toml with [parameters].")],
    csv: Annotated[bool, typer.Option("--csv", help="Print only the tidy table.")] = False,
    settings: Annotated[
        Path | None, typer.Option(help="The settings, if not the .toml beside the table.")
    ] = None,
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
