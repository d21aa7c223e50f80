"""Reading a file's bytes, and the text that they spell."""

from pathlib import Path

import chardet

from harvestfit.errors import Place
from harvestfit.ingest.asking import fault
from harvestfit.ingest.limits import MEGABYTE

# A table has few letters to judge by, so with more candidates "Año" is taken for Thai or Russian.
_UNICODE = ("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
_ENCODINGS = (*_UNICODE, "cp1252", "mac-roman")


def read_bytes(path: Path, limit: int) -> bytes:
    """Return the content of a file of at most ``limit`` bytes."""
    place = Place(str(path))
    if path.is_dir():
        raise fault(place, "file.folder")
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except FileNotFoundError:
        raise fault(place, "file.absent") from None
    except OSError as error:
        raise fault(place, "file.closed", reason=error.strerror) from None
    if len(content) > limit:
        raise fault(place, "file.large", limit=limit // MEGABYTE)
    return content


def guess_encoding(content: bytes) -> str:
    """Return the name of the encoding that the bytes are most likely in.

    >>> [guess_encoding("Ano;Esforço".encode(name)) for name in ("latin-1", "mac_roman")]
    ['Windows-1252', 'MacRoman']
    """
    found = chardet.detect(content, max_bytes=len(content) + 1, include_encodings=_ENCODINGS)
    return found["encoding"] or "utf-8"
