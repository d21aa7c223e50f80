"""SPiCT's data: the text file with a row for each observation, and columns named as in ``inp``."""

import re
from dataclasses import replace
from itertools import pairwise

from harvestfit.errors import InputError
from harvestfit.ingest import cells
from harvestfit.ingest.cells import shown, text_of
from harvestfit.ingest.columns import Column, Values, read_numbers, rows_by_time
from harvestfit.ingest.grid import CellGrid, GridRow
from harvestfit.ingest.headers import Kind, fold
from harvestfit.ingest.layout import YearTable, with_row_name_header
from harvestfit.ingest.notes import skipped_notes
from harvestfit.ingest.record import Readers, Record, read_record
from harvestfit.ingest.sources import Source
from harvestfit.text import Message, message
from harvestfit.text.numbers import spans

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
    source.check_alone("a SPiCT table")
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
        raise InputError(
            f"{grid.origin}: no catch covers a whole year. Add it, as fleet 1 or obsC."
        )
    if any(key.startswith("stdevfac") for key in reader.keys):
        notes.append(message("reading.spict.weights"))
    return read_record(columns, source.config, notes)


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
                raise InputError(
                    f"{self.table.grid.origin}: two columns are headed "
                    f"{self.table.titles[self.keys.index(key)]}. Number them, as obsI1 and timeI1."
                )
            letter, tail = match.groups()
            rows = [row for row in self.rows if not cells.is_missing(row.at(self.keys.index(key)))]
            timed_by = next(
                k for k in (f"time{letter}{tail}", f"time{letter}", "timec") if k in self.keys
            )
            starts = self.numbers(timed_by, rows)
            if letter == "i":
                columns += self.index(tail, key, f"stdevfaci{tail}", rows, starts)
                continue
            step = min((b - a for a, b in pairwise(sorted(set(starts)))), default=1.0)
            has_lengths = f"dt{letter}" in self.keys
            lengths = (
                self.numbers(f"dt{letter}", rows) if has_lengths else [min(step, 1)] * len(rows)
            )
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
                raise InputError(
                    f"{self.table.grid.origin}, row {row.number}: {self.table.titles[at]} is "
                    f"{shown(row.at(at))}, which is no time or fleet number. Correct it."
                )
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
        if dropped := [int(time) for time, value in values.items() if value <= 0]:
            self.notes.append(
                message("reading.spict.not_positive", name=name, years=spans(dropped))
            )
        columns = [replace(column, name=name, computed={t: v for t, v in values.items() if v > 0})]
        if weights in self.keys:
            factors = self.column(f"stdevfac {name}", Kind.OTHER, weights, rows, times)
            columns.append(replace(factors, spare=True))
        return columns

    def over_intervals(
        self, kind: Kind, key: str, rows: list[GridRow], starts: list[float], ends: list[float]
    ) -> Column:
        """Add up a catch or an effort over each year that its intervals cover in full."""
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
                cause = "this interval runs into the next year. Split it at the year's end."
                raise column.refuse(time, cause)
            if value >= 0:
                totals[int(time)] = totals.get(int(time), 0.0) + value
                covered[int(time)] = covered.get(int(time), 0.0) + lengths[time]
        if partial := [int(year) for year, share in covered.items() if abs(share - 1) > _SLACK]:
            self.notes.append(
                message("reading.spict.partial", title=kind.value, years=spans(partial))
            )
        if len(totals) < len(column.filled):
            self.notes.append(message("reading.summed"))
        whole = {year: total for year, total in totals.items() if year not in partial}
        return replace(column, rows={int(t): row for t, row in column.rows.items()}, computed=whole)
