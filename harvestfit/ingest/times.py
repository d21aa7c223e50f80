"""Times finer than a year: decimal years, dates, months, quarters and seasons."""

import datetime
import re
from collections.abc import Sequence
from functools import lru_cache

from harvestfit.ingest import cells
from harvestfit.ingest.cells import Cell, text_of
from harvestfit.ingest.headers import fold

_MONTHS = (
    *("jan|ene", "feb|fev", "mar", "apr|abr|avr", "may|mai", "jun|juin", "jul|juil"),
    *("aug|ago|aou", "sep|set", "oct|out", "nov", "dec|dic|dez"),
)
_MONTH_DAYS = (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
_ROMAN = ("i", "ii", "iii", "iv")
_PARTS_BY_LETTER = {"q": 4, "t": 4, "s": 2, "h": 2, "m": 12}
_YEAR = r"(?P<year>[12]\d{3})"
_DECIMAL = re.compile(rf"{_YEAR}[.,](?P<digits>\d+)")
_PERIODS = (
    re.compile(rf"{_YEAR}[-/_ ]?(?P<part>[QTSHM]\d\d?)", re.IGNORECASE),
    re.compile(rf"{_YEAR}[-/_ ](?P<part>0?[1-9]|1[0-2]|[^\W\d]{{1,10}})"),
    re.compile(rf"(?P<part>[QTSH]\d|0?[1-9]|1[0-2]|[^\W\d]{{3,10}})\.?[-/_ ]{_YEAR}", re.I),
)
_ISO_DATE = re.compile(rf"{_YEAR}[-/.]?(?P<a>\d\d|\d(?=\D))[-/.]?(?P<b>\d\d|(?<=\D)\d)([ T].*)?")
_LOCAL_DATE = re.compile(rf"(?P<a>\d\d?)[-/.](?P<b>\d\d?)[-/.]{_YEAR}")
_EXCEL_EPOCH = datetime.date(1899, 12, 30)


def month_number(text: str) -> int | None:
    """Read a month's name in English, Spanish, Portuguese or French.

    >>> month_number("Août"), month_number("ene."), month_number("spring")
    (8, 1, None)
    """
    word = fold(text)
    return next((n for n, m in enumerate(_MONTHS, 1) if re.fullmatch(f"({m})[a-z]*", word)), None)


@lru_cache(maxsize=4096)
def period_number(cell: Cell) -> int | None:
    """Read which part of the year a cell names, as ``3``, ``Q3``, ``III`` or ``March`` do."""
    words = fold(text_of(cell))
    if words in _ROMAN:
        return _ROMAN.index(words) + 1
    digits = re.findall(r"\d+", words)
    return int(digits[0]) if len(digits) == 1 and len(digits[0]) < 4 else month_number(words)


def _period(text: str, unnamed_parts: int = 12) -> tuple[int, float] | None:
    """Read ``2003Q2``, ``2003-04`` or ``Apr 2003`` as a year, and the middle of that part."""
    for pattern in _PERIODS:
        if (match := pattern.fullmatch(text)) and (number := period_number(match["part"])):
            part = match["part"].lower()
            is_month = month_number(part) or part.startswith("0")
            parts = 12 if is_month else _PARTS_BY_LETTER.get(part[0], unnamed_parts)
            return (int(match["year"]), (number - 0.5) / parts) if number <= parts else None
    return None


@lru_cache(maxsize=4096)
def year_of(cell: Cell) -> int | None:
    """Read the year of any time.

    >>> [year_of(cell) for cell in ("2001/02", "2003.25", "2003Q2", "Apr 2003", "20030415", "7")]
    [2001, 2003, 2003, 2003, 2003, None]
    """
    if (year := cells.year(cell)) is not None:
        return year
    text = text_of(cell)
    if match := _DECIMAL.fullmatch(text):
        return int(match["year"])
    if (match := _ISO_DATE.fullmatch(text)) and 0 < int(match["a"]) <= 12 and int(match["b"]) <= 31:
        return int(match["year"])
    period = _period(text) if len(text) < 16 else None
    return period[0] if period else None


def from_serial(cell: Cell) -> Cell:
    """Turn a spreadsheet's count of days into a date, and leave any other cell as it is."""
    days = cells.ordinal(cell) or 0
    return (_EXCEL_EPOCH + datetime.timedelta(days)).isoformat() if 9999 < days < 80_000 else cell


def is_decimal_year(cell: Cell) -> bool:
    return _DECIMAL.fullmatch(text_of(cell)) is not None and cells.year(cell) is None


def shares_of_year(column: Sequence[Cell]) -> list[float] | None:
    """Return how far into its year each time is, if the cells say so beyond doubt.

    >>> shares_of_year(["2003", "2003.25"]), shares_of_year(["2003Q1", "2003Q4"])
    ([0.0, 0.25], [0.125, 0.875])
    >>> shares_of_year(["01/04/2003", "01/07/2003"]), shares_of_year(["02/04/2003"])
    ([0.25, 0.5], None)
    """
    if not (texts := [text_of(cell) for cell in column]):
        return []
    if any(map(is_decimal_year, texts)):
        matches = [_DECIMAL.fullmatch(text) for text in texts]
        return [float(f"0.{match['digits']}") if match else 0.0 for match in matches]
    for parts in (2, 3, 4, 12):  # 2003-II is a half if no year has a third part.
        if _period(texts[0], parts) and all(periods := [_period(text, parts) for text in texts]):
            return [period[1] for period in periods if period]
    for pattern in (_ISO_DATE, _LOCAL_DATE):
        dates = [m for m in map(pattern.fullmatch, texts) if m]
        if len(dates) < len(texts):
            continue
        firsts, seconds = ([int(date[group]) for date in dates] for group in "ab")
        if pattern is _LOCAL_DATE and (max(firsts) > 12 or set(firsts) == {1}):
            firsts, seconds = seconds, firsts
        elif pattern is _LOCAL_DATE and max(seconds) <= 12 and set(seconds) != {1}:
            return None
        if 0 < min(firsts) <= max(firsts) <= 12:
            return [_share(month, day) for month, day in zip(firsts, seconds, strict=True)]
    return None


def _share(month: int, day: int) -> float:
    length = _MONTH_DAYS[month - 1]
    return (month - 1 + min(max(day - 1, 0), length - 1) / length) / 12
