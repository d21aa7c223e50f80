"""Finding a stock that has been assessed."""

import hashlib
import sys
from pathlib import Path

from harvestfit.errors import InputError
from harvestfit.results import Stored, load


def _changed_files(stored: Stored) -> list[str]:
    """Return the stock's files in its study's data/ that were edited, added or removed since."""
    folder = stored.folder.resolve()
    data = folder.parent.parent / "data"
    if folder.parent.name != "results" or not data.is_dir():
        return []
    then = stored.provenance.inputs
    own = (f for f in data.iterdir() if f.stem == folder.name or f.name in then)
    now = {
        file.name: hashlib.sha256(file.read_bytes()).hexdigest()
        for file in own
        if file.is_file() and (file.name in then or file.suffix == ".toml")
    }
    return sorted(f"data/{name}" for name in {*then, *now} if then.get(name) != now.get(name))


def find(name: str, study: Path | str | None) -> Stored:
    """Read the results of this name in the study, or else the results folder at this path."""
    results = Path(study or ".", "results")
    for folder in (results / name, Path(study or ".", name)):
        if (folder / "summary.json").is_file():
            stored = load(folder)
            if changed := _changed_files(stored):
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
