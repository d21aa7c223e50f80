"""What one cell can say: a number, a year, or that it is missing."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

Cell = str | float
"""Text with no space around it, or a number that its file stored as one."""

_MISSING = re.compile(
    r"|[-–—−.…?*:]{1,3}|n[./]? ?[ad]\.?|s[./]? ?[di]\.?|nan|null|none|<na>|missing|no data"
    r"|sin datos?|#n/[ad]|#¡?div/0!|[-−]9{2,6}([.,](0+|9+))?|[-−]9[,. ]999",
    re.IGNORECASE,
)
_FOOTNOTE = re.compile(r"(?<=\d) ?([*†‡]+|[⁰¹²³⁴-⁹ᵃᵇᶜᵈᵉᵖ⁽⁾]+\)?|\([a-z1-9*]\)|\[[a-z1-9]\])$")
_GROUPING = {".": ", '’", ",": ". '’"}
_NUMBER = {
    mark: re.compile(
        rf"[-+]?(([0-9]+|[1-9][0-9]{{0,2}}([{others}])[0-9]{{3}}(\3[0-9]{{3}})*)([{mark}][0-9]*)?"
        rf"|[{mark}][0-9]+)([eE][-+]?[0-9]+)?"
    )
    for mark, others in _GROUPING.items()
}
_YEAR = re.compile(r"X?([12])[,. ]?([0-9]{3})(?:[.,]0+| ?[a-z]| ?\((?:prov|prel|est)[a-z.]*\))?")
_SEASON = re.compile(r"([12][0-9]{3}) ?[-/–—_] ?([0-9]{1,4})")
_DATE = re.compile(
    r"([12][0-9]{3})[-/.]\d\d?[-/.]\d\d?(?:[ T][\d:.]+Z?)?|\d\d?[-/.]\d\d?[-/.]([12][0-9]{3})"
)
_ORDINAL = re.compile("0|[1-9][0-9]{0,8}")
_PLAIN = re.compile(r"[0-9]+(\.[0-9]*)?")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))


class Percentage(float):
    """A number that its spreadsheet shows as a percentage: 0.2, shown as 20%."""


def clean(text: str) -> str:
    """Trim a cell, and make each run of spaces and control characters one plain space."""
    if text.isascii() and text.isprintable() and "  " not in text:
        return text.strip()
    text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def shown(cell: Cell, most: int = 60) -> str:
    """Quote a cell in a message."""
    text = text_of(cell)
    return f'"{text}"' if len(text) <= most else f'"{text[:most]}…"'


def is_missing(cell: Cell) -> bool:
    if isinstance(cell, str) and cell[:1].isdigit():  # Most cells end here, which saves time.
        return False
    return _MISSING.fullmatch(text_of(cell)) is not None


def has_footnote(cell: Cell) -> bool:
    return isinstance(cell, str) and _bare(cell) != cell and _FOOTNOTE.search(cell) is not None


def _bare(text: str) -> str:
    if text.isascii() and text[-1:].isdigit():
        return text
    return unicodedata.normalize("NFKC", _FOOTNOTE.sub("", text)).replace("−", "-")


def number(cell: Cell, mark: str) -> float | None:
    """Read a number whose decimal mark is ``mark``, if the cell can be one.

    >>> number("1.234,5", ","), number("1 234.5*", "."), number("1,23", ".")
    (1234.5, 1234.5, None)
    """
    if not isinstance(cell, str):
        return cell
    if cell.isascii() and (cell.isdigit() or (mark == "." and _PLAIN.fullmatch(cell))):
        return float(cell)
    return _marked_number(cell, mark)


@lru_cache(maxsize=4096)
def _marked_number(cell: str, mark: str) -> float | None:
    text = _bare(cell)
    if not _NUMBER[mark].fullmatch(text):
        return None
    return float(re.sub(f"[{_GROUPING[mark]}]", "", text).replace(",", "."))


def is_number(cell: Cell) -> bool:
    return number(cell, ".") is not None or number(cell, ",") is not None


def marks_shown(cells: Iterable[Cell]) -> dict[str, Cell]:
    """Return each decimal mark that some cell proves, with the first such cell.

    >>> marks_shown(["1,234", "12", "0,5"])
    {',': '0,5'}
    """
    proofs: dict[str, Cell] = {}
    for cell in cells:
        if not isinstance(cell, str) or ("." in proofs and _PLAIN.fullmatch(cell)):
            continue
        if ("," in cell or "." in cell) and not is_missing(cell):
            marks = [mark for mark in _NUMBER if number(cell, mark) is not None]
            if len(marks) == 1:
                proofs.setdefault(marks[0], cell)
    return proofs


def is_season(cell: Cell) -> bool:
    match = _SEASON.fullmatch(_bare(text_of(cell)))
    return match is not None and str(int(match[1]) + 1).endswith(match[2])


@lru_cache(maxsize=4096)
def year(cell: Cell) -> int | None:
    """Read a calendar year, the year of a date, or the first year of a season.

    >>> year("1999/00"), year("2012*"), year(2001.0), year("2001-2005"), year("2001.5")
    (1999, 2012, 2001, None, None)
    """
    text = _bare(text_of(cell))
    if is_season(cell):
        return int(text[:4])
    if isinstance(cell, float) and not cell.is_integer():
        return None
    if match := _YEAR.fullmatch(text):
        return int(match[1] + match[2])
    match = _DATE.fullmatch(text)
    return int(match[1] or match[2]) if match else None


def ordinal(cell: Cell) -> int | None:
    """Read a whole number, such as a row number or the year of a simulation."""
    text = text_of(cell)
    return int(text) if _ORDINAL.fullmatch(text) else None
