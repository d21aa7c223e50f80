"""Changing a stock's files in ``data/``. What is replaced or removed goes to its history first."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from harvestfit.errors import InputError, Place
from harvestfit.files import write_whole
from harvestfit.history.folders import HISTORY, History, holds
from harvestfit.ingest import toml_text
from harvestfit.ingest.config import load_config, own_config
from harvestfit.ingest.sources import TABLE_SUFFIXES
from harvestfit.text import message

_SUFFIXES = (*TABLE_SUFFIXES, ".toml")


def present_files(study: Path, name: str) -> dict[str, bytes]:
    """Return the content of a stock's table and settings, by file name."""
    data = study / "data"
    files = (file for file in sorted(data.iterdir()) if file.stem == name) if data.is_dir() else ()
    return {f.name: f.read_bytes() for f in files if f.suffix.lower() in _SUFFIXES and f.is_file()}


def stamp_of(files: Mapping[str, bytes]) -> str:
    """Return text that changes with the files, for a form to carry while they are being edited."""
    return hashlib.sha256(ascii(sorted(files.items())).encode()).hexdigest()


def check_unchanged(study: Path, name: str, stamp: str) -> None:
    """Refuse to go on if the stock's files are no longer those that had this stamp."""
    if stamp_of(present_files(study, name)) != stamp:
        raise InputError(message("years.edit.changed"), Place(str(study / "data" / name)))


def replace_files(study: Path, name: str, files: Mapping[str, bytes]) -> Path | None:
    """Make these the stock's files. Return the folder that keeps the old ones, if any differ."""
    old, history = present_files(study, name), History(study, name)
    if old == files:
        return None
    kept = None
    if old:
        last = history.versions()[-1:]
        is_kept = last and holds(last[0], old) and len(list(last[0].iterdir())) == len(old)
        kept = last[0] if is_kept else history.add_version(old)
    (study / "data").mkdir(parents=True, exist_ok=True)
    # The settings arrive first and leave last, so that no kill leaves a table without them.
    for file in sorted(files, key=lambda file: not file.endswith(".toml")):
        if old.get(file) != files[file]:
            write_whole(study / "data" / file, files[file])
    for file in sorted(old.keys() - files.keys(), key=lambda file: file.endswith(".toml")):
        (study / "data" / file).unlink()
    return kept


def edit_settings(study: Path, name: str, changes: Mapping[str, Any], stamp: str) -> None:
    """Change some of a stock's settings, and keep the others and all comments.

    ``changes`` is nested as the file is, and ``None`` removes a key. ``stamp`` is that of the files
    as the user last saw them. Nothing is written unless the new settings are valid.
    """
    check_unchanged(study, name, stamp)
    file = study / "data" / f"{name}.toml"
    text = toml_text.edited(own_config(None, [file]).text, changes)
    load_config(toml_text.parsed(text), [file])
    replace_files(study, name, present_files(study, name) | {file.name: text.encode()})


def remove(study: Path, name: str) -> Path | None:
    """Take a stock out of the study, and return the folder that keeps its files."""
    return replace_files(study, name, {})


def removed(study: Path) -> list[str]:
    """Return the stocks that are not in ``data/``, and that ``bring_back`` can restore."""
    names = sorted(folder.name for folder in (study / HISTORY).glob("[!.]*/"))
    return [n for n in names if History(study, n).versions() and not present_files(study, n)]


def bring_back(study: Path, name: str, version: str | None = None) -> None:
    """Restore the files in ``history/<name>/files/<version>``, which is by default the latest."""
    history = History(study, name)
    folders = [folder for folder in history.versions() if version in (None, folder.name)]
    if not folders:
        raise InputError(message("years.edit.no_version"), Place(str(history.folder / "files")))
    files = (file for file in folders[-1].iterdir() if file.stem == name)
    replace_files(study, name, {file.name: file.read_bytes() for file in files})
