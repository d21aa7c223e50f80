"""RAM Legacy's long table, with one row for each stock, series and year."""

import re
from collections import defaultdict
from collections.abc import Iterable

from harvestfit.ingest import cells
from harvestfit.ingest.assemble import NoIndexError
from harvestfit.ingest.cells import text_of
from harvestfit.ingest.columns import Column, matching, rows_by_year
from harvestfit.ingest.config import Config, nearest
from harvestfit.ingest.grid import Row
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.layout import Table
from harvestfit.text import Message, message

Rows = list[tuple[int, Row]]

# In order of preference. Biomass from an assessment (TB, SSB) is a model's output, and no index.
_CATCH = ("TCbest-MT", "TC-MT", "TL-MT", "TCbest-.*", "TC-.*", "TL-.*")
_CPUE = ("CPUE-.*", "CPUEstand-.*", "CPUEraw-.*")
_SURVEY = ("survB-.*",)
_EFFORT = ("EFFORT-.*",)
_UNITS = {"MT": "tonnes", "E00": "individuals", "E03": "thousands", "E06": "millions"}


def is_long(table: Table) -> bool:
    return table.position("tsid") is not None and table.position("tsvalue") is not None


def grouped(rows: Rows, at: int | None) -> dict[str, Rows]:
    """Group rows by the text in one column, or keep them together if there is no such column."""
    groups: dict[str, Rows] = defaultdict(list)
    for year, row in rows:
        groups["" if at is None else text_of(row.at(at))].append((year, row))
    return groups


def _first(patterns: Iterable[str], names: Iterable[str]) -> list[str]:
    known = sorted(names)
    return [n for p in patterns for n in known if re.fullmatch(p, n, re.IGNORECASE)][:1]


def pivot(
    table: Table, rows: Rows, config: Config, notes: list[Message]
) -> tuple[list[Column], Config]:
    """Return one stock's catch and indices as columns, from its most recent assessment."""
    at = table.position("tsvalue") or 0
    rows = [(year, row) for year, row in rows if not cells.is_missing(row.at(at))]
    assessments = grouped(rows, table.position("assessid"))
    if len(assessments) > 1:
        latest = max(assessments, key=lambda name: (max(y for y, _ in assessments[name]), name))
        rows = assessments[latest]
        notes.append(message("reading.ram.assessment", name=latest, count=len(assessments)))
    series = grouped(rows, table.position("tsid"))
    stated = config.settings.columns

    def named(role: str) -> list[str]:
        for name in getattr(stated, role):
            if name not in table.distinct and not matching(name, series):
                cause = f'the table has no series "{name}". {nearest(name, sorted(series))}'
                raise config.refuse(["columns", role], cause)
        return [title for name in getattr(stated, role) for title in matching(name, series)]

    free = series.keys() - set(named("ignore"))
    catch = named("catch") or _first(_CATCH, free)
    cpue = [] if stated.indices or stated.effort else _first(_CPUE, free)
    indices = named("indices") if stated.indices else cpue + _first(_SURVEY, free)
    effort = named("effort") or ([] if cpue or stated.indices else _first(_EFFORT, free))
    if not catch or not indices + effort:
        raise NoIndexError(
            f"{table.grid.origin}: there is no {'index of abundance' if catch else 'catch'} among "
            f"its series ({', '.join(sorted(series)) or 'none'}). To use one of them, list it as "
            f"{'indices' if catch else 'catch'} under [columns] in {config.home}."
        )
    notes.append(message("reading.ram.series", names=catch + effort + indices))
    if others := sorted(series.keys() - {*catch, *effort, *indices}):
        notes.append(message("reading.ram.others", names=others))
    columns = [
        Column(
            table,
            name,
            kind,
            at,
            rows_by_year(table, series[name]),
            "cpue" if name in cpue else None,
        )
        for kind, names in ((Kind.CATCH, catch), (Kind.EFFORT, effort), (Kind.INDEX, indices))
        for name in names
    ]
    unit = catch[0].partition("-")[2]
    carried = {
        "unit": _UNITS.get(unit, unit) or None,
        "source": "RAM Legacy Stock Assessment Database",
    }
    if (long_name := table.position("stocklong")) is not None:
        carried["name"] = text_of(rows[0][1].at(long_name)) or None
    chosen = {"columns": {"catch": catch, "effort": effort, "se": stated.se}}
    return columns, config.holding(carried | config.given() | chosen)
