"""``harvestfit init``: a new study."""

import os
import shlex
from pathlib import Path
from typing import Annotated

import typer

from harvestfit.errors import InputError
from harvestfit.files import write_whole
from harvestfit.study.bundled import EXAMPLE


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The study folder to make.")],
) -> None:
    """Start a study: a folder whose data/ holds the anchovy example."""
    data = folder / "data"
    for parent in (data, *data.parents):
        if os.path.lexists(parent) and not parent.is_dir():
            raise InputError(f"{parent}: this is a file, not a folder. Give another folder.")
    for file in EXAMPLE:
        if os.path.lexists(data / file.name):
            raise InputError(
                f"{data / file.name} already exists, and nothing was changed. Give a new folder."
            )
    data.mkdir(parents=True, exist_ok=True)
    for file in EXAMPLE:
        write_whole(data / file.name, file.read_bytes())
    print(f"Made {data}, with the anchovy example. Assess it with:")
    print(f"  harvestfit run --dir {shlex.quote(str(folder))}")
