"""Tables that go together: files or sheets that each hold a part of a stock, joined by year.

A table's name says what its columns are where their headers do not, as in JABBA's files. The
columns of all the tables then go through the same decision as those of one table.
"""

import statistics
from collections import Counter
from dataclasses import replace

from harvestfit.ingest import cells, headers, limits, words
from harvestfit.ingest.asking import fault
from harvestfit.ingest.columns import Column, likely_numbers, matching
from harvestfit.ingest.config import Config
from harvestfit.ingest.headers import EFFORT_KINDS, Kind, fold, kind_of
from harvestfit.ingest.layout import YearTable
from harvestfit.text import Message, message

ByTable = dict[YearTable, list[Column]]
_SERIES = (Kind.CATCH, Kind.INDEX, *EFFORT_KINDS)


def is_whole(table: YearTable, config: Config) -> bool:
    """Say whether a table has both a catch and something to fit, and so needs no other."""
    kinds, stated = set(map(kind_of, table.titles)), config.settings.columns

    def has(*names: str) -> bool:
        return any(matching(name, table.titles) for name in names)

    catch = Kind.CATCH in kinds or has(*stated.catch)
    index = kinds & {Kind.INDEX, *EFFORT_KINDS} or has(*stated.effort, *stated.indices)
    if catch and (index or any(headers.says(title, words.CENSUS) for title in table.titles)):
        return True
    if len({year for year, _ in table.rows}) == len(table.rows):
        return False
    # A long table names its series in its cells.
    named = {kind_of(c) for c in table.distinct if isinstance(c, str) and c[:1].isalpha()}
    return Kind.CATCH in named and len(named.intersection(_SERIES)) > 1


def own_words(table: YearTable) -> str:
    """Return the words of a table's name that do not say what kind of series it holds."""
    name = table.grid.labels[0]
    return " ".join(w for w in fold(name).split() if kind_of(w) not in _SERIES) or name


def part_named(table: YearTable) -> Kind | None:
    """Return what a sheet's or a file's name says that it holds, as ``cpue`` or ``seSWO`` does."""
    for label in table.grid.labels:
        every = {kind_of(word) for word in fold(label).split()}
        kinds = every & {Kind.CATCH, Kind.INDEX, Kind.ERROR}
        if kinds == {Kind.INDEX, Kind.ERROR}:
            return Kind.ERROR
        if len(kinds) == 1:
            return kinds.pop()
        if kinds:
            continue
        if every & set(EFFORT_KINDS):
            return Kind.EFFORT
        if headers.says(label, words.NO_ABUNDANCE):
            return Kind.OTHER
        if label.lower().startswith(("catch", "cpue")):
            return Kind.INDEX if label.lower().startswith("cpue") else Kind.CATCH
    return None


def joined(tables: ByTable, config: Config, notes: list[Message]) -> list[Column]:
    """Return the columns of all the tables, each with a title of its own."""
    parts = {table: part_named(table) for table in tables}
    parts |= _unnamed_pair({t: tables[t] for t in tables if parts[t] is None}, config)
    errors = [c for t in tables if parts[t] is Kind.ERROR for c in _numeric(tables[t])]
    typed = {
        table: _as_part(columns, parts[table], {fold(error.title) for error in errors})
        for table, columns in tables.items()
        if parts[table] is not Kind.ERROR
    }
    for table, part in parts.items():
        if part not in (None, Kind.OTHER):
            notes.append(message(f"reading.jabba.{part.value}", file=table.grid.name))
    notes.append(message("reading.jabba.joined"))
    columns = _told_apart(typed)
    return columns + _paired(errors, [c for c in columns if c.kind is Kind.INDEX], notes)


def _numeric(columns: list[Column]) -> list[Column]:
    """Return the columns of numbers, without R's row names."""
    return [
        column
        for column in columns
        if not (column.at < column.table.year_at and column.header in ("", "X"))
        and (not column.filled or any(map(cells.is_number, column.filled.values())))
    ]


def _unnamed_pair(tables: ByTable, config: Config) -> dict[YearTable, Kind]:
    """Find JABBA's indices and errors under any names: alike headers, over far smaller values."""
    medians = {
        table: statistics.median(
            [v for c in own for v in likely_numbers(c, config).values()] or [0]
        )
        for table, own in tables.items()
        if all(column.kind is not Kind.CATCH for column in own)
    }
    if len(medians) == 2:
        small, large = sorted(medians, key=medians.__getitem__)
        is_alike = sorted(small.titles) == sorted(large.titles)
        if is_alike and medians[small] < min(limits.LOG_SE, medians[large] / 2):
            return {large: Kind.INDEX, small: Kind.ERROR}
    return {}


def _as_part(columns: list[Column], part: Kind | None, with_errors: set[str]) -> list[Column]:
    """Give the table's part to each column of numbers whose header says nothing else."""
    kinds, numeric = {column.kind for column in columns}, _numeric(columns)
    titles = [column.title for column in columns]

    def typed(column: Column) -> Column:
        if part is Kind.INDEX:
            # "Survey_SE" with no column "Survey" is the south-east, and no standard error.
            subject = headers.error_subject(column.title) if column.kind is Kind.ERROR else ""
            is_region = subject and column.error_of is None and not matching(subject, titles)
            if column.kind is Kind.UNKNOWN or fold(column.title) in with_errors or is_region:
                return replace(column, kind=Kind.INDEX)
            if column.kind in EFFORT_KINDS and not kinds & {Kind.CATCH, Kind.INDEX}:
                return replace(column, kind=Kind.UNKNOWN)  # "Traps" may be that gear's CPUE.
        elif column.kind is Kind.UNKNOWN and part in _SERIES and part not in kinds:
            return replace(column, kind=part, title=f"{part.value} {column.title}")
        return column

    return [typed(column) if column in numeric else column for column in columns]


def _told_apart(tables: ByTable) -> list[Column]:
    """Add its table's name to a title that another table has too.

    Where several tables have a catch, each one's effort goes with its own catch, and so is named.
    """
    counts = Counter(title for own in tables.values() for title in {fold(c.title) for c in own})
    catches = [t for t, own in tables.items() if any(c.kind is Kind.CATCH for c in own)]
    renamed = {
        column: f"{column.title} {own_words(table)}"
        for table, own in tables.items()
        for column in own
        if fold(column.title) != fold(own_words(table)) and column.kind is not Kind.ERROR
        if counts[fold(column.title)] > 1 or (len(catches) > 1 and _is_of_one_catch(column, own))
    }
    return [
        replace(column, title=renamed.get(column, column.title))
        for own in tables.values()
        for column in own
    ]


def _is_of_one_catch(column: Column, table: list[Column]) -> bool:
    """Say whether a column is the table's only catch or its effort, and no fleet is named."""
    catches = [c for c in table if c.kind is Kind.CATCH]
    is_unnamed = len(catches) == 1 and headers.is_just(catches[0].title, words.PLAIN_CATCH)
    return is_unnamed and column.kind in (Kind.CATCH, *EFFORT_KINDS)


def _paired(errors: list[Column], indices: list[Column], notes: list[Message]) -> list[Column]:
    """Return the columns of a table of errors, each tied to the index that is headed as it is."""
    titles = [index.title for index in indices]
    owners = [
        matching(error.title, titles) or matching(headers.error_subject(error.title), titles)
        for error in errors
    ]
    if errors and not any(owners) and len(errors) == len(titles):
        owners = [[title] for title in titles]
        notes.append(message("reading.jabba.by_position"))
    for error, owner in zip(errors, owners, strict=True):
        if len(owner) != 1:
            raise fault(error.place(), "column.unpaired_error", titles=", ".join(titles) or "–")
    return [
        replace(error, kind=Kind.ERROR, title=f"{owner}_se", error_of=owner)
        for error, (owner,) in zip(errors, owners, strict=True)
    ]
