"""``harvestfit verify``: whether a result follows from its stored inputs."""

from pathlib import Path
from typing import Annotated

import typer

from harvestfit.errors import InputError, printable


def verify(
    stock: Annotated[
        str, typer.Argument(help="A stock, or a results folder such as history/hake/2021.")
    ],
    folder: Annotated[Path, typer.Option("--dir", help="The study folder.")] = Path(),
) -> None:
    """Assess a result's stored inputs again. Exit 0 if the numbers agree, and 1 if not."""
    from harvestfit.results.stored import read_files
    from harvestfit.verify import verify as verified

    places = folder / "results" / stock, folder / stock, Path(stock)
    found = next((place for place in places if (place / "summary.json").is_file()), None)
    if found is None:
        raise InputError(
            f"{stock!r} is neither an assessed stock in {folder / 'results'} nor a results "
            "folder. Run `harvestfit run` first, or name another study with --dir."
        )
    stored = read_files(found)
    outcome = verified(stored)
    for line in outcome.lines:
        print(printable(line.render(stored.summary.language)))
    raise typer.Exit(0 if outcome.agrees else 1)
