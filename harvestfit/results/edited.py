"""Keeping a workbook or an advice sheet that its reader has edited, when new results replace it."""

import hashlib
import re
import zipfile
from datetime import date, datetime
from itertools import count
from pathlib import Path

EDITABLE = ("workbook.xlsx", "advice.docx")
_SECONDS_TO_WRITE = 5


def digest_of(file: Path) -> str | None:
    """Return a file's SHA-256, or ``None`` if it cannot be read."""
    try:
        return hashlib.sha256(file.read_bytes()).hexdigest()
    except OSError:
        return None


def _saved_only_once(file: Path) -> bool:
    """Say whether the file was last saved when it was created, by its own record of both times."""
    try:
        with zipfile.ZipFile(file) as parts:
            facts = parts.read("docProps/core.xml").decode()
        stamps = re.findall(r"<dcterms:(?:created|modified)[^>]*>([^<]+)", facts)
        first, second = map(datetime.fromisoformat, stamps)
        return abs((second - first).total_seconds()) < _SECONDS_TO_WRITE
    except (OSError, KeyError, TypeError, ValueError, zipfile.BadZipFile):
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
