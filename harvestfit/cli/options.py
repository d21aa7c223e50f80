"""The arguments that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from harvestfit.stock import Stock

File = Annotated[Path, typer.Argument(help="A table, or a .toml with [parameters].")]
Seed = Annotated[int | None, typer.Option(help="The seed, in place of the one in the settings.")]
SettingsFile = Annotated[
    Path | None, typer.Option(help="The settings, if not the .toml beside the table.")
]


def given_stock(file: Path, settings: Path | None, seed: int | None) -> "Stock":
    """Read the stock, and say on standard error how it was read."""
    from harvestfit.assessment import seeded
    from harvestfit.records.stocks import read_stock

    stock = seeded(read_stock(file, settings), seed)
    for note in stock.notes:
        typer.echo(note.render(stock.settings.language, stock.settings.is_wildlife), err=True)
    return stock
