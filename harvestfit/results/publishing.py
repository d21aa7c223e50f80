"""Putting results in place, whole or not at all, beside whatever else the folder holds.

Everything is first written to a hidden draft. A new folder then appears by one rename. An
existing one may be the working directory or hold the user's files, so it stays, and the earlier
results are exchanged by renames that are undone if one fails. ``summary.json`` leaves first and
arrives last: even a kill between two renames leaves nothing that reads as a result.
"""

import errno
import os
import re
import shutil
import tempfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from harvestfit.errors import InputError
from harvestfit.files import writing_in
from harvestfit.results.edited import EDITABLE, place_for_edited
from harvestfit.results.manifest import MANIFEST, Manifest
from harvestfit.results.outdated import OUTDATED
from harvestfit.results.stored import DATA_FILES, read_json

_DRAFT = ".harvestfit-draft-"
_SUMMARY = "summary.json"
_DIAGNOSTICS = ("residuals.csv", "retrospective.csv", "deviations.csv")
USUAL_FILES = (*DATA_FILES, *EDITABLE, "report.html", "report.pdf", *_DIAGNOSTICS)


@contextmanager
def publishing(folder: Path, fingerprint: str | None = None) -> Iterator[Path]:
    """Give an empty folder to write in, and move what it holds to ``folder`` if all goes well."""
    check_room(folder)
    folder = folder.resolve()
    folder.parent.mkdir(parents=True, exist_ok=True)
    with writing_in(folder), _scratch(folder) as scratch:
        draft = scratch / "new"
        draft.mkdir()
        yield draft
        manifest = Manifest.of(draft, fingerprint)
        manifest.write(draft)
        if folder.exists():
            check_room(folder, manifest.files)
            _exchange(folder, draft, list(manifest.files), scratch / "old")
        else:
            draft.rename(folder)


def check_room(folder: Path, names: Iterable[str] = USUAL_FILES) -> None:
    """Refuse a folder in which results would replace something that harvestfit did not write."""
    paths = {name: folder / name for name in names}
    for parent in {parent for path in paths.values() for parent in path.parents}:
        if os.path.lexists(parent) and not parent.is_dir():
            raise InputError(
                f"{parent}: this is a file, and the results need a folder here. "
                "Move it, or choose another folder."
            )
    ours = _ours(folder, paths)
    if taken := [str(p) for name, p in paths.items() if os.path.lexists(p) and name not in ours]:
        raise InputError(
            f"{', '.join(taken)}: the results would replace this, and harvestfit did not write it. "
            "Move it, or choose another folder."
        )


def check_writable(folder: Path) -> None:
    """Refuse a folder that cannot be made or written, by trying it and leaving no trace."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    prefix = f"{_DRAFT}trial-{os.getpid()}-"
    if not nearest.is_dir():
        return  # ``check_room`` names the file that is in the way.
    try:
        with tempfile.TemporaryDirectory(prefix=prefix, dir=nearest) as trial:
            Path(trial, folder.name).mkdir(exist_ok=True)
    except OSError as error:
        if error.errno == errno.ENOSPC:  # That is no fault of the folder's.
            raise
        raise InputError(
            f"{folder}: the results cannot be written here ({error.strerror}). "
            "Choose another folder."
        ) from None


def _ours(folder: Path, names: Iterable[str]) -> set[str]:
    """Return the files of earlier results. If their manifest is lost, those among ``names``."""
    listed: Iterable[str] = Manifest.read(folder).files
    if not listed:
        with suppress(InputError, KeyError, TypeError):
            if read_json(folder / "provenance.json")["versions"]["harvestfit"]:
                listed = names
    return {name for name in listed if (folder / name).is_file()}


def clear_drafts(home: Path, prefix: str = _DRAFT) -> None:
    """Remove the drafts in a folder whose writers were killed."""
    for left in home.glob(f"{prefix}*"):
        writer = re.fullmatch(rf"{re.escape(_DRAFT)}\w+-(?P<pid>\d+)-\w+", left.name)
        if writer and not psutil.pid_exists(int(writer["pid"])):
            shutil.rmtree(left, ignore_errors=True)


@contextmanager
def _scratch(folder: Path) -> Iterator[Path]:
    """Give a hidden folder on the same disk."""
    prefix = f"{_DRAFT}{zlib.crc32(os.fsencode(folder.name)):08x}-"
    for home in (folder.parent, folder):
        clear_drafts(home, prefix)  # Other stocks' writers may be on other machines.
    home = folder if folder.exists() else folder.parent
    with tempfile.TemporaryDirectory(prefix=f"{prefix}{os.getpid()}-", dir=home) as scratch:
        yield Path(scratch)


def _exchange(folder: Path, draft: Path, names: list[str], attic: Path) -> None:
    """Move the earlier results out and the new ones in. A manifest covers them throughout."""
    leaving = sorted(_ours(folder, names), key=lambda name: name != _SUMMARY)
    leaving += [name for name in (OUTDATED, MANIFEST) if (folder / name).is_file()]
    arriving = [MANIFEST, *sorted(names, key=lambda name: name == _SUMMARY)]
    written = Manifest.read(folder).editable
    kept = {name: place_for_edited(folder / name, written.get(name)) for name in EDITABLE}
    moves = [(folder / name, kept.get(name) or attic / name) for name in leaving]
    moves += [(draft / name, folder / name) for name in arriving]
    for _, target in moves:
        target.parent.mkdir(parents=True, exist_ok=True)
    begun = []
    try:
        for source, target in moves:
            begun.append((source, target))
            source.replace(target)
    except BaseException:
        for source, target in reversed(begun):
            if not source.exists():
                target.replace(source)
        raise
