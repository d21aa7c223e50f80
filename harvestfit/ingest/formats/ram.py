"""RAM Legacy's long table, with one row for each stock, series and year."""

import re
from collections.abc import Iterable
from functools import partial

from harvestfit.ingest import cells
from harvestfit.ingest.assemble import NoIndexError
from harvestfit.ingest.cells import text_of
from harvestfit.ingest.columns import Column, matching, rows_by_year
from harvestfit.ingest.config import nearest
from harvestfit.ingest.formats.plain import by_stock
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.layout import Rows
from harvestfit.ingest.record import Readers, Record, read_record
from harvestfit.ingest.sources import Source
from harvestfit.text import message

# In order of preference. Biomass from an assessment (TB, SSB) is a model's output, and no index.
_CATCH = ("TCbest-MT", "TC-MT", "TL-MT", "TCbest-.*", "TC-.*", "TL-.*")
_CPUE = ("CPUE-.*", "CPUEstand-.*", "CPUEraw-.*")
_SURVEY = ("survB-.*",)
_EFFORT = ("EFFORT-.*",)
_UNITS = {"MT": "tonnes", "E00": "individuals", "E03": "thousands", "E06": "millions"}


def recognises(source: Source) -> bool:
    return all(source.tables[0].position(title) is not None for title in ("tsid", "tsvalue"))


def stocks(source: Source) -> Readers:
    return {name: partial(_read, source, rows) for name, rows in by_stock(source.tables[0]).items()}


def _first(patterns: Iterable[str], names: Iterable[str]) -> list[str]:
    known = sorted(names)
    return [n for p in patterns for n in known if re.fullmatch(p, n, re.IGNORECASE)][:1]


def _read(source: Source, rows: Rows) -> Record:
    """Read one stock's catch and indices, from its most recent assessment."""
    table, config, notes = source.tables[0], source.config, source.notes()
    at = table.position("tsvalue") or 0
    rows = [(year, row) for year, row in rows if not cells.is_missing(row.at(at))]
    assessments = table.grouped(rows, "assessid")
    if len(assessments) > 1:
        latest = max(assessments, key=lambda name: (max(y for y, _ in assessments[name]), name))
        rows = assessments[latest]
        notes.append(message("reading.ram.assessment", name=latest, count=len(assessments)))
    series = table.grouped(rows, "tsid")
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
    renamed = dict.fromkeys(cpue, "cpue")
    columns = [
        Column(table, name, kind, at, rows_by_year(table, series[name]), renamed.get(name))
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
    return read_record(columns, config.holding(carried | config.given() | chosen), notes)
