"""The dates of records, in whichever order of day, month and year their column shows."""

import datetime
import re
from collections.abc import Sequence

from harvestfit.ingest import cells, times
from harvestfit.ingest.cells import Cell

CLOCK = re.compile(r"(?<=\d)[ T]\d\d?:\d\d(:[\d.]+)?( ?[AaPp][Mm]|Z|[-+]\d\d:?\d\d)?")
_LOCAL = re.compile(r"(\d\d?)[-/. ](\d\d?|[^\W\d]{3,10})\.?[-/. ](\d{4}|\d\d)")
_ORDERS = ("dmy", "mdy", "ymd")


def plain_dates(column: Sequence[Cell]) -> list[Cell]:
    """Return the cells as the reader takes them, with each day written as 2024-03-31.

    The order is that which makes the most dates possible, in the fewest years, or else all the
    first of a month. If two orders do as well, only the years are kept.

    >>> plain_dates(["31/03/24 6:30 PM", "1-abr-2024", "45382.27", 2024.0, "45/13/2024"])
    ['2024-03-31', '2024-04-01', '2024-03-31', 2024.0, '']
    >>> plain_dates(["03/04/2024"]), plain_dates(["01/04/2024"])
    (['2024'], ['2024-04-01'])
    """
    days = [_day(cell) for cell in column]
    local = {day: found.groups() for day in days if (found := _LOCAL.fullmatch(str(day)))}
    readings = [{day: _iso(parts, order) for day, parts in local.items()} for order in _ORDERS]
    best, second, _ = sorted(readings, key=_misfit)
    if _misfit(best) == _misfit(second):
        best = {day: iso if iso == second[day] else iso[:4] for day, iso in best.items()}
    return [best.get(day, day) for day in days]


def _day(cell: Cell) -> Cell:
    """Return a date with no time of day, also from a spreadsheet's count of days."""
    if serial := re.fullmatch(r"(\d{5})([.,]\d+)?", cells.text_of(cell)):
        return times.from_serial(serial[1])
    return CLOCK.sub("", cell) if isinstance(cell, str) else cell


def _misfit(reading: dict[Cell, str]) -> tuple[int, int, bool]:
    dates = reading.values()
    is_monthly = all(iso.endswith("-01") for iso in dates)
    return sum(not iso for iso in dates), len({iso[:4] for iso in dates}), not is_monthly


def _iso(parts: Sequence[str], order: str) -> str:
    """Return a date in one order, or nothing if it is impossible. Two digits mean 1960 to 2059."""
    year, month, day = (parts[order.index(letter)] for letter in "ymd")
    try:
        whole = int(year) if len(year) == 4 else 1960 + (int(year) - 60) % 100
        return datetime.date(whole, times.month_number(month) or int(month), int(day)).isoformat()
    except ValueError:
        return ""


def share_of_year(date: Cell) -> float | None:
    """Return how far into its year one of the plain dates is, if it says so."""
    shares = times.shares_of_year([date]) if times.year_of(date) else None
    return shares[0] if shares else None
