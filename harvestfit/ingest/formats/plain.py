"""Plain tables, with a row for each year or part of one: one or several, of one stock or many."""

from collections.abc import Callable
from functools import partial

from harvestfit.errors import Place
from harvestfit.ingest import cells, headers, sets, words
from harvestfit.ingest.asking import doubt, fault, offer
from harvestfit.ingest.columns import Column, matching
from harvestfit.ingest.config import Config
from harvestfit.ingest.headers import Kind, fold, kind_of
from harvestfit.ingest.layout import Rows, YearTable
from harvestfit.ingest.record import NoIndexError, Readers, Record, read_record
from harvestfit.ingest.roles.fleets import are_fleets
from harvestfit.ingest.sources import Source
from harvestfit.ingest.stacking import columns_of
from harvestfit.stock import MIN_INDEX_YEARS
from harvestfit.text import Message, message

Gathered = tuple[list[Column], list[Message]]
"""A stock's columns, and the notes on how they were found."""
_Shares = dict[YearTable, tuple[Rows, int] | None]
"""A stock's rows of each table, with the column that names it; or ``None`` for all the rows."""


def recognises(source: Source) -> bool:
    return True


def stocks(source: Source) -> Readers:
    return {name: partial(_read, source, gather) for name, gather in gatherers(source).items()}


def gatherers(source: Source) -> dict[str, Callable[[], Gathered]]:
    """Return a function for each stock, by name, that gathers its columns from the tables."""
    tables, notes = _in_use(source)
    whole = [table for table in tables if sets.is_whole(table, source.config)]
    names = [table.grid.labels[0] for table in whole]
    groups = {"": tables}
    if len(whole) > 1 and len(source.files) == 1 and not are_fleets(names):
        if rest := [table.grid.labels[0] for table in tables if table not in whole]:
            choices = (offer("sheet.only", {"table": {"sheet": n}}, sheet=n) for n in names)
            cause = doubt("sheet.unowned", sheets=names, others=rest)
            raise source.config.ask(cause, source.place, *choices, offer("sheet.move"))
        groups = {name: [table] for name, table in zip(names, whole, strict=True)}
    return {
        f"{name} {sheet}".strip(): partial(_gathered, source, shares, notes)
        for sheet, group in groups.items()
        for name, shares in _by_name(group, source.config).items()
    }


def _read(source: Source, gather: Callable[[], Gathered]) -> Record:
    columns, notes = gather()
    record = read_record(columns, source.config, notes)
    for grid in source.unused:
        numeric = [row for row in grid.rows if any(map(cells.is_number, row.cells))]
        top = [grid.labels[0], *(cell for row in grid.rows[:5] for cell in row.cells[:50])]
        says_catch = any(kind_of(str(text)) is Kind.CATCH and len(str(text)) < 30 for text in top)
        if len(numeric) >= MIN_INDEX_YEARS and (says_catch or not record.has_abundance):
            used = columns[0].table.grid.labels[0]
            raise source.config.ask(
                doubt("sheet.undated"),
                grid.place,
                offer("sheet.date"),
                offer("sheet.only", {"table": {"sheet": used}}, sheet=used),
            )
    return record


def _in_use(source: Source) -> tuple[list[YearTable], list[Message]]:
    """Return the tables without those of lengths or ages, or of such things as prices."""
    config, left_out = source.config, {}
    has_whole = len(source.tables) > 1 and any(sets.is_whole(t, config) for t in source.tables)
    for table in source.tables if len(source.tables) > 1 else ():
        is_claimed = any(matching(name, table.titles) for name in config.settings.covariate)
        if is_claimed or sets.is_whole(table, config):
            continue
        repeats = len({year for year, _ in table.rows}) < len(table.rows)
        by_class = repeats and any(headers.is_just(t, words.CLASS) for t in table.titles)
        if by_class or headers.says(table.grid.labels[0], words.COMPOSITION):
            left_out[table] = message("reading.composition_table", file=table.grid.name)
        elif has_whole and sets.part_named(table) is Kind.OTHER and _says_no_series(table):
            left_out[table] = message("reading.other_table", file=table.grid.name)
    used = [table for table in source.tables if table not in left_out]
    return (used, list(left_out.values())) if used else (source.tables, [])


def _says_no_series(table: YearTable) -> bool:
    return set(map(kind_of, table.titles)) <= {Kind.YEAR, Kind.OTHER, Kind.UNKNOWN}


def _by_name(tables: list[YearTable], config: Config) -> dict[str, _Shares]:
    """Share out the rows among the stocks that they name. With only one, it has no name."""
    named = {table: at for table in tables if (at := stock_place(table, config)) is not None}
    names = {table: _names(table, at) for table, at in named.items()}
    if len(set().union(*names.values())) < 2 and not any(map(_is_of_many, named)):
        return {"": dict.fromkeys(tables)}
    if len(named) > 1 and not set.intersection(*names.values()):
        titles = list(dict.fromkeys(table.titles[at] for table, at in named.items()))
        same = {"columns": {"ignore": [*config.settings.columns.ignore, *titles]}}
        choices = [offer("stock.same", same)] * all(len(own) == 1 for own in names.values())
        place = Place(", ".join(table.grid.origin for table in named))
        raise config.ask(doubt("stock.unmatched"), place, offer("stock.alike"), *choices)
    stocks: dict[str, _Shares] = {}
    spellings: dict[str, str] = {}
    for table, at in named.items():
        for name, rows in by_stock(table, at).items():
            name = spellings.setdefault(fold(name), name) if len(named) > 1 else name
            stocks.setdefault(name, {})[table] = (rows, at)
    shared = dict.fromkeys(table for table in tables if table not in named)
    for table in shared if len(stocks) > 1 else ():
        kinds = {sets.part_named(table), *map(kind_of, table.titles)}
        if kinds & {Kind.CATCH, Kind.INDEX}:  # Effort and covariates can be those of them all.
            raise fault(table.grid.place, "column.no_stock", stocks=list(stocks)[:3])
    return {name: shares | shared for name, shares in stocks.items()}


def _is_of_many(table: YearTable) -> bool:
    """Say whether a table is laid out for many stocks, even if it holds only one."""
    is_cmsy = table.position("ct") is not None
    return is_cmsy or len({year for year, _ in table.rows}) < len(table.rows)


def _gathered(source: Source, shares: _Shares, left_out: list[Message]) -> Gathered:
    notes = source.notes(list(shares)) + left_out
    by_table = {
        table: stock_columns(table, *share) if share else _checked(table, columns_of(table))
        for table, share in shares.items()
    }
    if len(source.tables) == 1 or (
        len(shares) == 1 and sets.is_whole(next(iter(shares)), source.config)
    ):
        return next(iter(by_table.values())), notes
    columns = sets.joined(by_table, source.config, notes)
    lacks_a_table = all(shares.values()) and len(shares) < len(source.tables) - len(left_out)
    if lacks_a_table and all(column.kind is not Kind.CATCH for column in columns):
        raise NoIndexError(message("faults.stock.no_rows"), columns[0].table.grid.place)
    return columns, notes


def _names(table: YearTable, at: int) -> set[str]:
    filled = {row.at(at) for _, row in table.rows}
    return {fold(cells.text_of(cell)) for cell in filled if not cells.is_missing(cell)}


def stock_place(table: YearTable, config: Config) -> int | None:
    """Return the column that names the stocks: of several, the first whose name changes."""
    stated = config.settings.columns
    named = (*stated.ignore, *stated.catch, *stated.indices)
    places = [
        at
        for title in words.STOCK_TITLES.split("|")
        if (at := table.position(title)) is not None
        and not any(matching(name, [table.titles[at]]) for name in named)
        # A column headed "stock" with a new number every year is a biomass.
        and (
            len(names := {row.at(at) for _, row in table.rows}) <= len(table.rows) / 2
            or not any(map(cells.is_number, names))
        )
    ]
    return next((at for at in places if len(_names(table, at)) > 1), places[0] if places else None)


def by_stock(table: YearTable, at: int | None) -> dict[str, Rows]:
    groups = table.grouped(table.rows, at)
    if "" in groups and len(groups) > 1:
        raise fault(table.place(groups[""][0][1]), "row.no_stock")
    return groups


def stock_columns(table: YearTable, rows: Rows, at: int | None) -> list[Column]:
    if table.beside:
        raise fault(table.grid.place, "column.stocks_in_blocks")
    return _checked(table, columns_of(table, rows, at))


def _checked(table: YearTable, columns: list[Column]) -> list[Column]:
    if not columns:
        raise fault(table.grid.place, "column.only_years")
    return columns
