"""Exports of ICES's Stock Assessment Graphs: a row for each stock, assessment and year.

The columns are those of the database's download, and of the R package icesSAG.
"""

import math
import re
from dataclasses import replace
from functools import partial
from typing import Any

from harvestfit.ingest import cells
from harvestfit.ingest.columns import Column, Values, matching, read_numbers, rows_by_time
from harvestfit.ingest.formats.carrying import fault, record_with, said, taking
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.layout import Rows, YearTable, find_table
from harvestfit.ingest.record import Readers, Record
from harvestfit.ingest.sources import Source
from harvestfit.text import Message
from harvestfit.text.numbers import spans

_OWN_TITLES = {"stocksizedescription", "lowstocksize", "highstocksize"}
_PARTS = ("discards", "ibc", "unallocatedremovals")
"""What is added to the landings where no total is given. IBC is industrial bycatch."""
_MEASURED = re.compile(r"(?i)ind(ex|ic)|survey|[cl]pue|uw ?tv")
_MODELLED = re.compile(r"(?i)msy|model|relative")
_UNITS = {"t": "tonnes", "NE3": "thousands"}
_SLACK = 1.1
_INTERVAL_SDS = 3.92  # The width of a 95% interval.


def _table(source: Source) -> YearTable | None:
    for grid in source.grids:
        for row in grid.rows[:10]:
            keys = {re.sub(r"[\W_]", "", str(cell)).lower() for cell in row.cells}
            if keys & _OWN_TITLES and "year" in keys and keys & {"catches", "landings"}:
                return find_table(grid, source.config)
    return None


def recognises(source: Source) -> bool:
    return _table(source) is not None


def stocks(source: Source) -> Readers:
    """Return a reader for each stock's latest assessment, or for each of its components."""
    source.check_alone(said("sag.file"))
    readers: Readers = {}
    table = _table(source)
    assert table is not None
    by_stock = table.grouped(table.rows, table.position("fishstock", "stockkeylabel"))
    for name, rows in by_stock.items():
        rows = table.grouped(rows, table.position("purpose")).get("Advice", rows)
        by_year = table.grouped(rows, table.position("assessmentyear"))
        by_key = table.grouped(by_year[max(by_year)], table.position("assessmentkey"))
        for key, latest in by_key.items():
            readers[f"{name} {key}" if len(by_key) > 1 else name] = partial(
                _read, _Assessment(source, table, latest)
            )
    return readers


class _Assessment:
    """The rows of one assessment. Its columns are asked for by their titles in lower case."""

    def __init__(self, source: Source, table: YearTable, rows: Rows) -> None:
        self.table, self.config, self._rows = table, source.config, rows
        self.notes: list[Message] = [*table.notes]

    def text(self, *keys: str) -> str:
        at = self.table.position(*keys)
        cell = "" if at is None else self._rows[-1][1].at(at)
        return "" if cells.is_missing(cell) else cells.text_of(cell)

    def column(self, kind: Kind, *keys: str) -> Column | None:
        """Return the first of these columns that has any number, as a spare one."""
        rows = rows_by_time(self.table, self._rows)
        for at in (at for key in keys if (at := self.table.position(key)) is not None):
            column = Column(self.table, self.table.titles[at], kind, at, rows, spare=True)
            if values := read_numbers(column, self.config, []):
                return replace(column, computed=values)
        return None


def _numbers(column: Column | None) -> Values:
    return {} if column is None else {year: float(cell) for year, cell in column.filled.items()}


def _catches(assessment: _Assessment) -> tuple[list[Column], list[str]]:
    """Return the columns of catch, of which the first is the one to take, and any caveat on it."""
    config, total = assessment.config, assessment.column(Kind.CATCH, "catches")
    landings = assessment.column(Kind.CATCH, "landings", "officiallandings")
    others = [column for key in _PARTS if (column := assessment.column(Kind.CATCH, key))]
    if landings is None:
        if total is None:
            raise fault(assessment.table.grid.place, "sag.no_catch")
        return [total], []
    parts, whole = [landings, *others], _numbers(total)
    summed = {
        year: round(sum(_numbers(part).get(year, 0.0) for part in parts), 10)
        for year in landings.filled
    }
    title = " + ".join(part.title for part in parts)
    of_parts = replace(landings, title=title, computed=whole | summed)
    columns = [replace(total, computed=summed | whole), of_parts] if total else [of_parts]
    over = [int(year) for year in whole if summed.get(year, 0.0) > _SLACK * whole[year]]
    if total and over and not config.settings.columns.catch:
        raise config.ask(
            said("sag.parts_exceed", title=title, years=spans(over)),
            total.place(),
            *(taking("sag.take", "catch", [column.title]) for column in columns[::-1]),
        )
    discards = _numbers(assessment.column(Kind.CATCH, "discards"))
    bare = [year for year in summed if year not in whole and year not in discards]
    if bare:
        assessment.notes.append(said("sag.landings_only", years=spans(list(map(int, bare)))))
    caveats = ["no_discards" if len(bare) == len(summed | whole) else "some_discards"] * bool(bare)
    return columns + parts * bool(others), caveats


def _index(assessment: _Assessment) -> tuple[list[Column], list[str]]:
    """Return the stock size and its error, and a caveat if it is another model's estimate."""
    size, stated = assessment.column(Kind.INDEX, "stocksize", "ssb"), assessment.config.settings
    if size is None or any(matching(name, [size.title]) for name in stated.columns.ignore):
        return [size] if size else [], []
    described = assessment.text("stocksizedescription")
    is_measured = _MEASURED.search(described) and not _MODELLED.search(described)
    if not is_measured and not stated.columns.indices:
        raise assessment.config.ask(
            said("sag.modelled", described=cells.shown(described or size.title)),
            size.place(),
            taking("sag.catch_alone", "ignore", [size.title]),
            taking("sag.fit_it", "indices", [size.title]),
        )
    columns = [replace(size, name=size.title, spare=False)]
    low, high = (
        _numbers(assessment.column(Kind.OTHER, f"{side}stocksize", f"{side}ssb"))
        for side in ("low", "high")
    )
    bounded = [year for year in size.filled if 0 < low.get(year, 0) < high.get(year, 0)]
    if errors := {year: math.log(high[year] / low[year]) / _INTERVAL_SDS for year in bounded}:
        error = Column(size.table, f"{size.title}_se", Kind.ERROR, size.at, size.rows)
        columns.append(replace(error, error_of=size.title, computed=errors))
        assessment.notes.append(said("sag.errors", title=size.title))
    return columns, [] if is_measured else ["modelled_index"]


def _read(assessment: _Assessment) -> Record:
    (catches, of_catch), (index, of_index) = _catches(assessment), _index(assessment)
    year = assessment.text("assessmentyear")
    assessment.notes.append(said("sag.read"))
    carried: dict[str, Any] = {
        "source": f"ICES Stock Assessment Graphs {year}".strip(),
        "columns": {"catch": [catches[0].title]},
    }
    if unit := assessment.text("catcheslandingsunits", "catchesladingsunits", "units"):
        carried["unit"] = _UNITS.get(unit, unit)
    return record_with(
        carried, catches + index, assessment.config, assessment.notes, of_catch + of_index
    )
