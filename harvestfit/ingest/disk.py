"""Reading a file's bytes, and the text that they spell."""

import codecs
import re
from pathlib import Path

from harvestfit.errors import InputError
from harvestfit.ingest.limits import MEGABYTE

_WESTERN = ("Windows-1252", "Latin-1", "MacRoman", "cp850")
_SAMPLE = 100_000


def read_bytes(path: Path, limit: int) -> bytes:
    """Return the content of a file of at most ``limit`` bytes."""
    if path.is_dir():
        raise InputError(f"{path}: this is a folder. Give a file in it.")
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check the name and folder.") from None
    except OSError as error:
        raise InputError(f"{path}: the file cannot be opened ({error.strerror}).") from None
    if len(content) > limit:
        raise InputError(
            f"{path}: the file is over the limit of {limit // MEGABYTE} MB. "
            "Remove what the assessment does not need, or split it."
        )
    return content


def _spells(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeError:
        return False
    return True


def guess_encoding(content: bytes) -> str:
    """Name the encoding. Of the Western ones, take that which spells the most Spanish letters.

    >>> guess_encoding("Año".encode("latin-1")), guess_encoding("Año".encode("mac_roman"))
    ('Windows-1252', 'MacRoman')
    """
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "UTF-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "UTF-16"
    sample = content[:_SAMPLE]
    if sample.count(0) > len(sample) / 4:
        return "UTF-16-LE" if sample[1::2].count(0) > sample[::2].count(0) else "UTF-16-BE"
    if _spells(content, "utf-8"):
        return "UTF-8"
    if re.search(rb"[\x80-\xff]{4}", sample):  # Whole words in another script.
        from charset_normalizer import from_bytes

        if match := from_bytes(sample).best():
            return match.encoding

    def letters(encoding: str) -> int:
        return len(re.findall("[A-Za-z][ñÑáéíóú]|[ÁÍ][A-Za-z]", sample.decode(encoding)))

    return max((name for name in _WESTERN if _spells(content, name)), key=letters)
