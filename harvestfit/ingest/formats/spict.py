"""SPiCT's data: the text file with a row for each observation, and columns named as in ``inp``."""

import math
import re
from dataclasses import replace
from itertools import pairwise

from harvestfit.ingest import cells
from harvestfit.ingest.cells import shown, text_of
from harvestfit.ingest.columns import Column, Values, read_numbers, rows_by_time
from harvestfit.ingest.formats.carrying import fault, said
from harvestfit.ingest.grid import CellGrid, GridRow
from harvestfit.ingest.headers import Kind, fold
from harvestfit.ingest.layout import YearTable, with_row_name_header
from harvestfit.ingest.notes import about_years, skipped_notes
from harvestfit.ingest.record import Readers, Record, read_record
from harvestfit.ingest.sources import Source
from harvestfit.text import Message, message

_CATCH_FLEET, _EFFORT_FLEET = 1, 999
_KINDS = {"c": Kind.CATCH, "i": Kind.INDEX, "e": Kind.EFFORT}
_SLACK = 0.02
"""Times that differ by less than this share of a year count as the same."""


def _keys(row: GridRow) -> list[str]:
    return [fold(text_of(cell)).replace(" ", "").removeprefix("inp") for cell in row.cells]


def _header(grid: CellGrid) -> GridRow | None:
    for row in grid.rows[:100]:
        keys = set(_keys(row))
        if {"obsc", "timec"} <= keys or {"timestart", "timeend", "fleet", "obs"} <= keys:
            return row
    return None


def recognises(source: Source) -> bool:
    return any(map(_header, source.grids))


def stocks(source: Source) -> Readers:
    source.check_alone(said("spict.file"))
    return {"": lambda: _read(source)}


def _read(source: Source) -> Record:
    grid, header = next((grid, row) for grid in source.grids if (row := _header(grid)))
    rows = [row for row in grid.rows if not text_of(row.cells[0]).startswith("#")]
    below = [row for row in rows if row.number > header.number]
    header, *below = with_row_name_header([header, *below], lambda cell: cell == "timeC")
    commented = [r for r in grid.rows if re.match(r"#+ ?\d", text_of(r.cells[0]))]
    notes = [*grid.notes, message("reading.spict.read"), *skipped_notes(commented, across=False)]
    table = YearTable(grid, [text_of(c) for c in header.cells], 0, [(0, r) for r in below], ())
    reader = _Observations(table, _keys(header), source, notes)
    columns = reader.by_fleet() if "fleet" in reader.keys else reader.by_name()
    if not any(column.kind is Kind.CATCH and column.filled for column in columns):
        raise fault(grid.place, "spict.no_catch")
    if any(key.startswith("stdevfac") for key in reader.keys):
        notes.append(message("reading.spict.weights"))
    return read_record(columns, source.config, notes)


def _lengths(starts: list[float]) -> list[float]:
    """Return how long each interval lasts: the shortest step within its year, or the whole year.

    A year's only interval is a part of it if the years on either side are in parts.

    >>> _lengths([2001, 2002, 2003, 2003.5, 2004])
    [1.0, 1.0, 0.5, 0.5, 0.5]
    """
    steps = dict.fromkeys(map(int, starts), 1.0)
    for start, following in pairwise(sorted(set(starts))):
        if int(start) == int(following):
            steps[int(start)] = min(steps[int(start)], following - start)

    def length(start: float) -> float:
        year = int(start)
        if steps[year] < 1 or start == year == min(steps):
            return steps[year]
        return max((steps[near] for near in (year - 1, year + 1) if near in steps), default=1.0)

    return list(map(length, starts))


class _Observations:
    """Turns the rows into columns. Each method that takes ``rows`` reads one series from them."""

    def __init__(self, table: YearTable, keys: list[str], source: Source, notes: list[Message]):
        self.table, self.keys, self.config, self.notes = table, keys, source.config, notes
        self.rows = [row for _, row in table.rows]
        self.offset = 0.0

    def by_fleet(self) -> list[Column]:
        fleets: dict[float, list[GridRow]] = {}
        for row, fleet in zip(self.rows, self.numbers("fleet", self.rows), strict=True):
            fleets.setdefault(fleet, []).append(row)
        columns = []
        for fleet, rows in sorted(fleets.items()):
            starts, ends = self.numbers("timestart", rows), self.numbers("timeend", rows)
            if fleet in (_CATCH_FLEET, _EFFORT_FLEET):
                kind = Kind.CATCH if fleet == _CATCH_FLEET else Kind.EFFORT
                columns.append(self.over_intervals(kind, "obs", rows, starts, ends))
            else:
                middles = [(start + end) / 2 for start, end in zip(starts, ends, strict=True)]
                columns += self.index(f"{fleet:g}", "obs", "stdevfac", rows, middles)
        return columns

    def by_name(self) -> list[Column]:
        columns = []
        for key in sorted(set(self.keys)):  # The catch comes first, and sets the start of the year.
            if not (match := re.fullmatch(r"obs([cie])(.*)", key)):
                continue
            if self.keys.count(key) > 1:
                title = self.table.titles[self.keys.index(key)]
                raise fault(self.table.grid.place, "spict.twice", title=title)
            letter, tail = match.groups()
            rows = [row for row in self.rows if not cells.is_missing(row.at(self.keys.index(key)))]
            timed_by = next(
                k for k in (f"time{letter}{tail}", f"time{letter}", "timec") if k in self.keys
            )
            starts = self.numbers(timed_by, rows)
            if letter == "i":
                columns += self.index(tail, key, f"stdevfaci{tail}", rows, starts)
                continue
            has_lengths = f"dt{letter}" in self.keys
            lengths = self.numbers(f"dt{letter}", rows) if has_lengths else _lengths(starts)
            ends = [start + length for start, length in zip(starts, lengths, strict=True)]
            columns.append(self.over_intervals(_KINDS[letter], key, rows, starts, ends))
        used = re.compile(r"(obs|time|dt|stdevfac)[cie].*|x?")
        titles = zip(self.table.titles, self.keys, strict=True)
        self.notes += [
            message("reading.unused", title=t) for t, k in titles if not used.fullmatch(k)
        ]
        return columns

    def numbers(self, key: str, rows: list[GridRow]) -> list[float]:
        """Read a column that must have a number in every row."""
        at, mark = self.keys.index(key), self.config.settings.table.decimal
        mark = mark or ("," if self.table.marks == {","} else ".")
        numbers = [cells.number(row.at(at), mark) for row in rows]
        for row, number in zip(rows, numbers, strict=True):
            if number is None or not 0 <= number < 10_000:
                place = replace(self.table.grid.place_of(row), column=self.table.titles[at])
                raise fault(place, "spict.no_time", cell=shown(row.at(at)))
        return [number for number in numbers if number is not None]

    def column(
        self, title: str, kind: Kind, key: str, rows: list[GridRow], times: list[float]
    ) -> Column:
        shifted = (round(time - self.offset, 6) for time in times)
        by_time = rows_by_time(self.table, zip(shifted, rows, strict=True))
        return Column(self.table, title, kind, self.keys.index(key), by_time, timed=True)

    def index(
        self, number: str, key: str, weights: str, rows: list[GridRow], times: list[float]
    ) -> list[Column]:
        """Return an index, of which SPiCT uses only positive values, and its relative errors."""
        name = f"index_{number}".rstrip("_")
        column = self.column(name, Kind.INDEX, key, rows, times)
        values = read_numbers(column, self.config, self.notes)
        dropped = (time for time, value in values.items() if value <= 0)
        self.notes += about_years("spict.not_positive", dropped, name=name)
        columns = [replace(column, name=name, computed={t: v for t, v in values.items() if v > 0})]
        if weights in self.keys:
            factors = self.column(f"stdevfac {name}", Kind.OTHER, weights, rows, times)
            columns.append(replace(factors, spare=True))
        return columns

    def over_intervals(
        self, kind: Kind, key: str, rows: list[GridRow], starts: list[float], ends: list[float]
    ) -> Column:
        """Add up a catch or an effort over each year that its intervals cover in full.

        SPiCT takes a value of 0 as missing, so a year's catch of 0 is no closure.
        """
        shares = {round(start % 1, 3) for start in starts}
        if (
            kind is Kind.CATCH
            and len(shares) == 1
            and ends[0] - starts[0] > 1 - _SLACK
            and (share := shares.pop())
        ):
            self.offset = share
            self.notes.append(message("reading.spict.offset", share=share))
        column = self.column(kind.value, kind, key, rows, starts)
        lengths = dict(
            zip(column.rows, (b - a for a, b in zip(starts, ends, strict=True)), strict=True)
        )
        totals: Values = {}
        covered: Values = {}
        for time, value in read_numbers(column, self.config, self.notes).items():
            if time % 1 + lengths[time] > 1 + _SLACK:
                raise fault(column.place(time), "spict.overrun")
            if value >= 0:
                totals[int(time)] = totals.get(int(time), 0.0) + value
                covered[int(time)] = covered.get(int(time), 0.0) + lengths[time]
        partial = [year for year, share in covered.items() if abs(share - 1) > _SLACK]
        last = max(totals, default=0)
        if last in partial and covered[last] < 1 and totals[last] > totals.get(last - 1, math.inf):
            partial.remove(last)  # The interim catch would be less than was already landed.
            self.notes += about_years("part_kept", [last])
        nil = [year for year, total in totals.items() if total == 0]
        self.notes += about_years("spict.partial", partial, title=kind.value)
        self.notes += about_years("spict.not_positive", nil, name=kind.value)
        if len(totals) < len(column.filled):
            self.notes.append(message("reading.summed"))
        whole = {year: total for year, total in totals.items() if year not in partial + nil}
        return replace(column, rows={int(t): row for t, row in column.rows.items()}, computed=whole)
