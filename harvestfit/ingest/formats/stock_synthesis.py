"""Stock Synthesis data files of version 3.30, as the chapter "Data File" of its manual has them.

The file is a stream of words, in which ``#`` begins a comment. It is read as far as the discards.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import accumulate

from harvestfit.errors import Choice, Place
from harvestfit.ingest import cells
from harvestfit.ingest.columns import Column, Values, matching, rows_by_time
from harvestfit.ingest.delimited import TextFile
from harvestfit.ingest.formats.carrying import fault, record_with, said, taking
from harvestfit.ingest.grid import GridRow
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.layout import YearTable
from harvestfit.ingest.record import Readers, Record
from harvestfit.ingest.sources import Source
from harvestfit.text import Message

_VERSION = re.compile(r"(?m)^#V(\d\.\d\d)")
_OPENING = re.compile(r"\s*\d{1,4} *\n\s*\d{1,4} *\n\s*\d\d? *\n")
"""The first and last year and the number of seasons, each on a line of its own."""
_END_OF_LIST, _BEFORE_THE_START = -9999, -999
_FISHERY, _BYCATCH = 1, 2
_IN_NUMBERS = 2
_ABUNDANCE_UNITS = (0, 1, 30)
"""Numbers, biomass and spawning output. The others are effort, recruits and the model's own."""
_NORMAL_ERRORS = -1


def _uncommented(text: str) -> str:
    return re.sub(r"#.*", "", text).replace("\t", " ")


def _file(source: Source) -> TextFile | None:
    for file in source.files.values():
        if isinstance(file, TextFile):
            head = file.text[:20_000]
            if _VERSION.search(head) or _OPENING.match(_uncommented(head)):
                return file
    return None


def recognises(source: Source) -> bool:
    return _file(source) is not None


def stocks(source: Source) -> Readers:
    source.check_alone(said("synthesis.file"))
    return {"": lambda: _read(source)}


class _Words:
    """The file's words in order. Each method is told the ``part`` to name in an error."""

    def __init__(self, file: TextFile) -> None:
        lines = [line.split() for line in _uncommented(file.text.rstrip()).split("\n")]
        self.left = [(at, word) for at, line in enumerate(lines, 1) for word in line][::-1]
        self.path, self.line, self.lines = str(file.path), 1, lines

    @property
    def place(self) -> Place:
        return Place(self.path, line=self.line)

    def word(self, part: str) -> str:
        if not self.left:
            self.line = len(self.lines)
            raise fault(self.place, "synthesis.cut_short", part=said(f"synthesis.part.{part}"))
        self.line, word = self.left.pop()
        return word

    def numbers(self, count: float, part: str) -> list[float]:
        numbers: list[float] = []
        while len(numbers) < count:
            number = cells.number(word := self.word(part), ".")
            if number is None or not math.isfinite(number):
                where = said(f"synthesis.part.{part}")
                raise fault(self.place, "synthesis.word", word=cells.shown(word), part=where)
            numbers.append(number)
        return numbers

    def rows(self, part: str, fleets: int) -> Iterator[tuple[GridRow, list[float]]]:
        """Yield a list's rows: year, season or month, fleet, value and standard error."""
        while (row := self.numbers(5, part))[0] != _END_OF_LIST:
            if abs(row[2]) not in range(1, fleets + 1):
                raise fault(self.place, "synthesis.no_fleet", fleet=f"{row[2]:g}", count=fleets)
            yield GridRow(self.line, list(row)), row


@dataclass
class _Fleet:
    """A fleet or a survey. ``observed`` holds the rows of its index, each with its time."""

    kind: float
    all_season: bool
    in_numbers: bool
    has_multiplier: bool
    name: str
    catch: Values = field(default_factory=dict)
    index_units: float = 1
    index_errors: float = 0
    observed: list[tuple[float, GridRow]] = field(default_factory=list)


def _dimensions(words: _Words, text: str) -> tuple[range, list[float]]:
    """Return the years, and the share of the year at which each season ends."""
    version = _VERSION.search(text)
    if version and float(version[1]) < 3.30:
        raise fault(Place(words.path, line=text.count("\n", 0, version.end()) + 1), "synthesis.old")
    first, last, seasons = words.numbers(3, "opening")
    if not (0 <= first <= last < 10_000 and seasons >= 1):
        raise fault(words.place, "synthesis.not_data")
    months = words.numbers(seasons, "opening")
    if sum(months) < 11.9:
        raise fault(words.place, "synthesis.short_years", months=sum(months))
    words.numbers(4, "opening")
    if not cells.is_number(words.word("opening")):  # Earlier versions name their fleets here.
        raise fault(words.place, "synthesis.old")
    return range(int(first), int(last) + 1), [end / sum(months) for end in accumulate(months)]


def _fleets(words: _Words) -> list[_Fleet]:
    (count,) = words.numbers(1, "fleets")
    fleets: list[_Fleet] = []
    while len(fleets) < count:
        kind, timing, _, units, multiplier = words.numbers(5, "fleets")
        name = cells.clean(words.word("fleets").strip('"'))
        name += f" {len(fleets) + 1}" * any(fleet.name == name for fleet in fleets)
        fleets.append(_Fleet(kind, timing < 0, units == _IN_NUMBERS, multiplier > 0, name))
    words.numbers(6 * sum(fleet.kind == _BYCATCH for fleet in fleets), "fleets")
    return fleets


def _read_catches(words: _Words, fleets: list[_Fleet], years: range) -> bool:
    """Add up each fleet's catch by year. Return whether the stock was fished before the first."""
    was_fished = False
    for _, (year, _, number, catch, _) in words.rows("catch", len(fleets)):
        fleet = fleets[abs(int(number)) - 1]
        if fleet.kind == _FISHERY and number > 0 and catch:  # Other fleets' are placeholders.
            was_fished |= year == _BEFORE_THE_START
            if year in years:
                fleet.catch[year] = round(fleet.catch.get(year, 0.0) + catch, 10)
    return was_fished


def _read_indices(words: _Words, fleets: list[_Fleet], years: range, ends: list[float]) -> None:
    """Give each fleet its observations. A minus sign on the year, fleet or value turns one off."""
    for fleet in fleets:
        _, fleet.index_units, fleet.index_errors = words.numbers(3, "indices")
        if len(words.lines[words.line - 1]) != 3:  # The first releases had no fourth column.
            words.numbers(1, "indices")
    for row, (year, month, number, value, _) in words.rows("indices", len(fleets)):
        if year in years and number > 0 and value >= 0:
            fleet = fleets[int(number) - 1]
            share = min(max(abs(month) % 1000 - 1, 0) / 12, 0.999)
            if fleet.all_season and fleet.kind == _FISHERY and abs(month) < 1000:
                season = next(at for at, end in enumerate(ends) if share < end)
                share = ([0.0, *ends][season] + ends[season]) / 2
            fleet.observed.append((round(year + share, 6), row))


def _index_columns(table: YearTable, fleet: _Fleet) -> list[Column]:
    """Return a fleet's index, and its errors on the log scale."""
    rows = rows_by_time(table, fleet.observed)
    index = Column(table, fleet.name, Kind.INDEX, 3, rows, name=fleet.name, timed=True)
    errors = {
        time: float(error) / (float(value) if fleet.index_errors == _NORMAL_ERRORS else 1)
        for time, (_, (*_, value, error)) in rows.items()
        if value
    }
    title = f"{fleet.name}_se"
    return [
        index,
        replace(
            index, title=title, kind=Kind.ERROR, name=None, error_of=fleet.name, computed=errors
        ),
    ]


def _counted(fisheries: dict[str, _Fleet], source: Source, place: Place) -> list[str]:
    """Return the titles of the catches to add up, which must all be in one unit."""
    stated = source.config.settings.columns
    ignored = {title for name in stated.ignore for title in matching(name, fisheries)}
    titles = [title for name in stated.catch for title in matching(name, fisheries)]
    titles = titles or [title for title in fisheries if title not in ignored]
    if not titles:
        raise fault(place, "synthesis.no_catch")
    numbers = [title for title in titles if fisheries[title].in_numbers]
    if numbers and (weights := [title for title in titles if title not in numbers]):
        raise source.config.ask(
            said("synthesis.two_units", names=[fisheries[title].name for title in numbers]),
            place,
            Choice(said("synthesis.convert")),
            taking("synthesis.only_weights", "catch", weights),
            taking("synthesis.only_numbers", "catch", numbers),
        )
    return titles


def _read(source: Source) -> Record:
    file = _file(source)
    assert file is not None
    words, table = _Words(file), YearTable(file.holding([], " "), [], 0, [], ())
    years, season_ends = _dimensions(words, file.text)
    fleets = _fleets(words)
    was_fished = _read_catches(words, fleets, years)
    _read_indices(words, fleets, years, season_ends)
    (discarding,) = words.numbers(1, "discards")
    while words.word("rest") != "999" or len(words.lines[words.line - 1]) > 1:
        pass  # The rest is not read, but a file that lacks its closing 999 is not whole.

    fisheries = {f"catch {fleet.name}": fleet for fleet in fleets if fleet.catch}
    counted = _counted(fisheries, source, table.grid.place)
    rows: dict[float, GridRow] = dict.fromkeys(years, GridRow(1, []))
    columns = [
        Column(table, title, Kind.CATCH, 0, rows, computed=dict.fromkeys(rows, 0.0) | fleet.catch)
        for title, fleet in fisheries.items()
    ]
    columns = [replace(column, spare=column.title not in counted) for column in columns]
    notes: list[Message] = [*table.grid.notes, said("synthesis.read")]
    for fleet in (fleet for fleet in fleets if fleet.observed):
        if fleet.index_units in _ABUNDANCE_UNITS:
            columns += _index_columns(table, fleet)
        if fleet.index_units != 1:
            case = "other_index" if fleet.index_units in _ABUNDANCE_UNITS else "no_index"
            notes.append(said(f"synthesis.{case}", name=fleet.name, units=int(fleet.index_units)))
    in_numbers = fisheries[counted[0]].in_numbers
    caveats = {
        "no_discards": discarding > 0 or any(fleet.kind == _BYCATCH for fleet in fleets),
        "fleets_left_out": len(counted) < len(fisheries),
        "in_numbers": in_numbers,
        "unrecorded": any(fisheries[title].has_multiplier for title in counted),
        "fished_before": was_fished,
    }
    carried = {"unit": "thousands" if in_numbers else "tonnes", "columns": {"catch": counted}}
    return record_with(carried, columns, source.config, notes, filter(caveats.get, caveats))
