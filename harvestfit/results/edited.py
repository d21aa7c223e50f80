"""Keeping a workbook that its reader has typed into, when new results replace it."""

import hashlib
import re
import zipfile
from datetime import date, datetime
from itertools import count
from pathlib import Path

WORKBOOK = "workbook.xlsx"
_SECONDS_TO_WRITE = 5


def workbook_digest(folder: Path) -> str | None:
    """Return the SHA-256 of a folder's workbook, or ``None`` if it cannot be read."""
    try:
        return hashlib.sha256((folder / WORKBOOK).read_bytes()).hexdigest()
    except OSError:
        return None


def _saved_only_once(workbook: Path) -> bool:
    """Say whether the file was last saved when it was created, by its own record of both times."""
    try:
        with zipfile.ZipFile(workbook) as parts:
            facts = parts.read("docProps/core.xml").decode()
        stamps = re.findall(r"<dcterms:(?:created|modified)[^>]*>([^<]+)", facts)
        first, second = map(datetime.fromisoformat, stamps)
        return abs((second - first).total_seconds()) < _SECONDS_TO_WRITE
    except (OSError, KeyError, TypeError, ValueError, zipfile.BadZipFile):
        return False


def place_for_edited(folder: Path, digest: str | None) -> Path | None:
    """Return an unused name for the folder's workbook if it has been edited, or else ``None``.

    ``digest`` is that of the workbook as it was written. Release 0.1 did not record one.
    """
    workbook = folder / WORKBOOK
    if not workbook.is_file() or not workbook.stat().st_size:
        return None
    if workbook_digest(folder) == digest if digest else _saved_only_once(workbook):
        return None
    stem = f"workbook-edited-{date.fromtimestamp(workbook.stat().st_mtime)}"
    places = (folder / f"{stem}{f'-{n}' if n > 1 else ''}.xlsx" for n in count(1))
    return next(place for place in places if not place.exists())
