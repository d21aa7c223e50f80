"""Keeping a workbook or an advice sheet that its reader has edited, when new results replace it."""

import hashlib
import re
import zipfile
from datetime import date, datetime
from itertools import count
from pathlib import Path

EDITABLE = ("workbook.xlsx", "advice.docx")
AUTHOR = "harvestfit"
_SECONDS_TO_WRITE = 5


def digest_of(file: Path) -> str | None:
    """Return a file's SHA-256, or ``None`` if it cannot be read."""
    try:
        return hashlib.sha256(file.read_bytes()).hexdigest()
    except OSError:
        return None


def _properties(file: Path) -> str:
    """Return an Office file's record of its author and times, which is empty if it has none."""
    try:
        with zipfile.ZipFile(file) as parts:
            return parts.read("docProps/core.xml").decode(errors="replace")
    except (OSError, KeyError, zipfile.BadZipFile):
        return ""


def _saved_only_once(file: Path) -> bool:
    """Say whether the file was last saved when it was created, by its own record of both times."""
    stamps = re.findall(r"<dcterms:(?:created|modified)[^>]*>([^<]+)", _properties(file))
    try:
        first, second = map(datetime.fromisoformat, stamps)
        return abs((second - first).total_seconds()) < _SECONDS_TO_WRITE
    except (TypeError, ValueError):
        return False


def place_for_edited(file: Path, digest: str | None) -> Path | None:
    """Return an unused name for a file that has been edited, or else ``None``.

    ``digest`` is that of the file as it was written, if it is known.
    """
    if not file.is_file() or not file.stat().st_size:
        return None
    if digest_of(file) == digest if digest else _saved_only_once(file):
        return None
    stem = f"{file.stem}-edited-{date.fromtimestamp(file.stat().st_mtime)}"
    places = (file.with_stem(f"{stem}-{n}" if n > 1 else stem) for n in count(1))
    return next(place for place in places if not place.exists())


def set_aside(file: Path) -> None:
    """Rename a file that is in no manifest, unless harvestfit wrote it and nobody has edited it."""
    is_own = f">{AUTHOR}<" in _properties(file)
    if place := place_for_edited(file, None if is_own else "unknown"):
        file.rename(place)
