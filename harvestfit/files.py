"""Writing files so that a crash leaves the old one whole, and a spreadsheet runs nothing."""

import csv
import errno
import io
import json
import math
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import takewhile
from pathlib import Path

_DISK_FAULTS = {
    errno.ENOSPC: "the disk is full. Free some space there",
    errno.EDQUOT: "your quota on this disk is used up. Free some space there",
    errno.EROFS: "the disk is read-only. Copy the folder to one that can be written",
    errno.EACCES: "permission is denied. Allow writing there, or close the program that has a "
    "file open",
}


def write_whole(path: Path, content: str | bytes) -> None:
    """Write a file whole or not at all."""
    partial = path.with_name(f".{path.name[:100]}.{os.getpid()}.partial")
    try:
        with writing_in(path.parent):
            partial.write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
        partial.replace(path)
    finally:
        with suppress(OSError):
            partial.unlink()


def disk_error_text(error: OSError) -> str:
    """Return the folder, the cause and the fix for a disk that is full or cannot be written.

    >>> disk_error_text(OSError(errno.ENOSPC, "No space", "/study/results/.draft/a.csv"))
    '/study/results: the disk is full. Free some space there, and give the same command again.'
    """
    if error.errno not in _DISK_FAULTS:
        return str(error)
    # A failed write names no file, and a hidden draft means nothing to the user.
    parts = Path(os.fsdecode(error.filename)).parent.parts if error.filename else ()
    folder = Path(*takewhile(lambda part: not re.match(r"\.\w", part), parts)).absolute()
    return f"{folder}: {_DISK_FAULTS[error.errno]}, and give the same command again."


@contextmanager
def writing_in(folder: Path) -> Iterator[None]:
    """Make a disk's error name this folder, if it names no file."""
    try:
        yield
    except OSError as error:
        if error.errno in _DISK_FAULTS and not error.filename:
            error.filename = str(folder / ".draft")
        raise


def json_text(content: object) -> str:
    return json.dumps(content, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def inert(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula.

    >>> inert("=1+1"), inert("hake")
    ("'=1+1", 'hake')
    """
    runs = text.startswith(("\t", "\r")) or text.lstrip().startswith(("=", "+", "-", "@"))
    return "'" + text if runs else text


def uninert(text: str) -> str:
    """Return text as it was before ``inert``."""
    return text[1:] if inert(text[1:]) == text else text


def _cell(value: object) -> str:
    if isinstance(value, str):
        # The writer may leave a carriage return unquoted, and a spreadsheet starts a row there.
        return inert(value).replace("\r\n", "\n").replace("\r", "\n")
    if isinstance(value, float):
        return f"{value:.15g}" if math.isfinite(value) else ""
    return "" if value is None else str(value)


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Return a CSV table. Missing and unbounded numbers are empty cells."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def folded(name: str) -> str:
    """Return a file's name as a disk that ignores case and Unicode form would compare it."""
    return unicodedata.normalize("NFC", name).casefold()
