"""Finding a stock that has been assessed."""

import sys
from pathlib import Path

from harvestfit.errors import InputError
from harvestfit.results import Stored, load
from harvestfit.results.outdated import changed_files


def find(name: str, study: Path | str | None) -> Stored:
    """Read the results of this name in the study, or else the results folder at this path."""
    results = Path(study or ".", "results")
    for folder in (results / name, Path(study or ".", name)):
        if (folder / "summary.json").is_file():
            stored = load(folder)
            if changed := changed_files(folder, stored.as_read):
                print(
                    f"Warning: {', '.join(changed)} changed after {folder} was assessed, so these "
                    "answers are for the old files. Bring it up to date with `harvestfit run`.",
                    file=sys.stderr,
                )
            return stored
    done = sorted(summary.parent.name for summary in results.glob("[!.]*/summary.json"))
    remedy = f"Choose from {', '.join(done)}" if done else "Run `harvestfit run` first"
    raise InputError(
        f"{name!r} is neither a finished stock in {results} nor a results folder. "
        f"{remedy}, or name another study with --dir."
    )
