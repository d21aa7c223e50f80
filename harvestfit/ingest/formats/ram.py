"""RAM Legacy's long table, with one row for each stock, series and year."""

import re
from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

from harvestfit.ingest import cells
from harvestfit.ingest.cells import text_of
from harvestfit.ingest.columns import Column, matching, rows_by_time
from harvestfit.ingest.formats.carrying import said, taking
from harvestfit.ingest.formats.plain import by_stock, stock_place
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.layout import Rows
from harvestfit.ingest.record import NoIndexError, Readers, Record, read_record
from harvestfit.ingest.setting_errors import nearest
from harvestfit.ingest.sources import Source
from harvestfit.text import message

# In order of preference. Biomass from an assessment (TB, SSB) is a model's output, and no index.
_CATCH = ("tcbest", "tc", "tl")
_CPUE = ("cpue", "cpuestand", "cpueraw")
_SURVEY = ("survb",)
_EFFORT = ("effort",)
_UNITS = {"MT": "tonnes", "E00": "individuals", "E03": "thousands", "E06": "millions"}


def recognises(source: Source) -> bool:
    return all(source.tables[0].position(title) is not None for title in ("tsid", "tsvalue"))


def stocks(source: Source) -> Readers:
    source.check_alone(said("ram.file"))
    groups = by_stock(source.tables[0], stock_place(source.tables[0], source.config))
    return {name: partial(_read, source, rows) for name, rows in groups.items()}


class _SeriesId(NamedTuple):
    """The parts of a series' id. A stock with several series of one name numbers them."""

    name: str
    number: int
    unit: str


def _parsed(tsid: str) -> _SeriesId:
    """Take an id apart.

    >>> _parsed("survB-10-MT"), _parsed("CPUEstand-1").unit, _parsed("TC-E03").number
    (_SeriesId(name='survb', number=10, unit='MT'), '', 0)
    """
    name, *rest = tsid.split("-")
    number = int(rest.pop(0)) if rest and re.fullmatch("[0-9]{1,4}", rest[0]) else 0
    return _SeriesId(name.lower(), number, "-".join(rest))


def _best(names: tuple[str, ...], ids: Iterable[str]) -> list[str]:
    """Return the series that tie for best: in tonnes, with no number, and by the order of names."""
    parts = {tsid: _parsed(tsid) for tsid in sorted(ids) if _parsed(tsid).name in names}
    ranks = {
        t: (p.unit.upper() != "MT", p.number > 0, names.index(p.name)) for t, p in parts.items()
    }
    return [tsid for tsid in ranks if ranks[tsid] == min(ranks.values())]


def _every(names: tuple[str, ...], ids: Iterable[str]) -> list[str]:
    """Return each index once: not raw beside standardised, nor in numbers beside tonnes."""
    by_number: dict[int, list[str]] = {}
    for tsid in ids:
        by_number.setdefault(_parsed(tsid).number, []).append(tsid)
    return [tsid for number in sorted(by_number) for tsid in _best(names, by_number[number])]


def _read(source: Source, rows: Rows) -> Record:
    """Read one stock's catch and indices, from its most recent assessment."""
    table, config, notes = source.tables[0], source.config, source.notes()
    at = table.position("tsvalue") or 0
    rows = [(year, row) for year, row in rows if not cells.is_missing(row.at(at))]
    assessments = table.grouped(rows, table.position("assessid"))
    if len(assessments) > 1:
        latest = max(assessments, key=lambda name: (max(y for y, _ in assessments[name]), name))
        rows = assessments[latest]
        notes.append(message("reading.ram.assessment", name=latest, count=len(assessments)))
    series = table.grouped(rows, table.position("tsid"))
    stated = config.settings.columns

    def named(role: str) -> list[str]:
        for name in getattr(stated, role):
            if name not in table.distinct and not matching(name, series):
                cause = said("ram.no_series", name=name, hint=nearest(name, sorted(series)))
                raise config.refuse(["columns", role], cause)
        return [title for name in getattr(stated, role) for title in matching(name, series)]

    free = series.keys() - set(named("ignore"))
    catch = named("catch") or _best(_CATCH, free)
    if not catch:
        raise NoIndexError(said("ram.no_catch", names=sorted(series) or "–"), table.grid.place)
    if not stated.catch:
        catch = [tsid for tsid in catch if _parsed(tsid).unit == _parsed(catch[0]).unit]
    if len(catch) > 1 and not stated.catch:
        alone = (taking("ram.one", "catch", [tsid]) for tsid in catch)
        added = taking("ram.sum", "catch", catch)
        raise config.ask(said("ram.catches", names=catch), table.grid.place, added, *alone)
    cpue = [] if stated.indices or stated.effort else _every(_CPUE, free)
    indices = named("indices") if stated.indices else cpue + _every(_SURVEY, free)
    effort = named("effort") or ([] if cpue or stated.indices else _best(_EFFORT, free)[:1])
    notes.append(message("reading.ram.series", names=catch + effort + indices))
    if others := sorted(series.keys() - {*catch, *effort, *indices}):
        notes.append(message("reading.ram.others", names=others))
    columns = [
        Column(
            table,
            tsid,
            kind,
            at,
            rows_by_time(table, series[tsid]),
            name="cpue" if [tsid] == cpue else tsid,
            unit=_UNITS.get(_parsed(tsid).unit),
        )
        for kind, ids in ((Kind.CATCH, catch), (Kind.EFFORT, effort), (Kind.INDEX, indices))
        for tsid in ids
    ]
    unit = _parsed(catch[0]).unit
    carried = {
        "unit": _UNITS.get(unit, unit) or None,
        "source": "RAM Legacy Stock Assessment Database",
    }
    if (long_name := table.position("stocklong")) is not None:
        carried["name"] = text_of(rows[0][1].at(long_name)) or None
    chosen = {"columns": {"catch": catch, "effort": effort, "se": stated.se}}
    return read_record(columns, config.holding(carried | config.given() | chosen), notes)
