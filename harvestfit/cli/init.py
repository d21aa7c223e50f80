"""``harvestfit init``: a new study."""

import os
import shlex
from pathlib import Path
from typing import Annotated

import typer

from harvestfit.errors import InputError
from harvestfit.files import write_whole
from harvestfit.study.bundled import DEFAULT_PROFILE, EXAMPLES, NEW_STUDY, example_files


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The study folder to make.")],
    example: Annotated[
        str | None, typer.Option(help="The example: anchovy, or the simulated deer or logbook.")
    ] = None,
) -> None:
    """Start a study, with an example. To one that exists, add only what it lacks."""
    sources = {
        "study.toml": NEW_STUDY / "study.toml",
        "Snakefile": NEW_STUDY / "rules.smk",
        "profiles/default/config.yaml": DEFAULT_PROFILE / "config.yaml",
        ".gitignore": NEW_STUDY / "gitignore",
    }
    if example not in (None, *EXAMPLES):
        raise InputError(f"--example {example}: choose {' or '.join(EXAMPLES)}.")
    if example or not any(folder.glob("data/[!.]*")):
        sources = example_files(example or "anchovy") | sources
    lacking = [name for name in sources if not os.path.lexists(folder / name)]
    if not lacking:
        raise InputError(f"{folder}: this study already exists, and nothing was changed.")
    for parent in {parent for name in lacking for parent in (folder / name).parents}:
        if os.path.lexists(parent) and not parent.is_dir():
            raise InputError(f"{parent}: this is a file, not a folder. Give another folder.")
    for name in lacking:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        write_whole(folder / name, sources[name].read_bytes())
    print(f"Made {', '.join(lacking)}. Assess the stocks with:")
    print(f"  harvestfit run --dir {shlex.quote(str(folder))}")
