"""One table with a row for each year or part of one, of one stock or many."""

from functools import partial

from harvestfit.errors import InputError
from harvestfit.ingest import cells, headers, words
from harvestfit.ingest.columns import Column, matching
from harvestfit.ingest.config import Config
from harvestfit.ingest.layout import Rows, YearTable
from harvestfit.ingest.record import Readers, Record, read_record
from harvestfit.ingest.sources import Source
from harvestfit.ingest.stacking import columns_of
from harvestfit.stock import MIN_INDEX_YEARS


def recognises(source: Source) -> bool:
    return True


def stocks(source: Source) -> Readers:
    table = source.tables[0]
    at = stock_place(table, source.config)
    repeats = len({year for year, _ in table.rows}) < len(table.rows)
    if at is None or not (
        repeats or len(_names(table, at)) > 1 or table.position("ct") is not None
    ):
        return {"": lambda: _read(source, _checked(table, columns_of(table)))}
    return {
        name: partial(lambda rows: _read(source, stock_columns(table, rows, at)), rows)
        for name, rows in by_stock(table, at).items()
    }


def _names(table: YearTable, at: int) -> set[str]:
    filled = {row.at(at) for _, row in table.rows}
    return {headers.fold(cells.text_of(cell)) for cell in filled if not cells.is_missing(cell)}


def stock_place(table: YearTable, config: Config) -> int | None:
    """Return the column that names the stocks: of several, the first whose name changes."""
    stated = config.settings.columns
    named = (*stated.ignore, *stated.catch, *stated.indices)
    keys = [headers.fold(title).replace(" ", "") for title in table.titles]
    places = [
        keys.index(title)
        for title in words.STOCK_TITLES.split("|")
        if title in keys and not any(matching(n, [table.titles[keys.index(title)]]) for n in named)
    ]
    # A column headed "stock" with a new number every year is a biomass.
    places = [
        at
        for at in places
        if len(names := {row.at(at) for _, row in table.rows}) <= len(table.rows) / 2
        or not any(map(cells.is_number, names))
    ]
    return next((at for at in places if len(_names(table, at)) > 1), places[0] if places else None)


def by_stock(table: YearTable, at: int | None) -> dict[str, Rows]:
    groups = table.grouped(table.rows, at)
    if "" in groups and len(groups) > 1:
        raise InputError(
            f"{table.grid.origin}, {table.place(groups[''][0][1])}: the stock is not named. "
            "Name it in every row."
        )
    return groups


def stock_columns(table: YearTable, rows: Rows, at: int | None) -> list[Column]:
    if table.beside:
        raise InputError(
            f"{table.grid.origin}: there are several stocks and several columns of years. "
            "Put each stock in a file of its own."
        )
    return _checked(table, columns_of(table, rows, at))


def _checked(table: YearTable, columns: list[Column]) -> list[Column]:
    if not columns:
        raise InputError(f"{table.grid.origin}: there are only years. Add a catch and an index.")
    return columns


def _read(source: Source, columns: list[Column]) -> Record:
    record = read_record(columns, source.config, source.notes())
    for title, grid in source.unused.items() if not record.effort and not record.indices else ():
        if sum(any(map(cells.is_number, row.cells)) for row in grid.rows) >= MIN_INDEX_YEARS:
            fix = source.config.advise("table", sheet=source.tables[0].grid.labels[0])
            raise InputError(
                f'{record.origin}: there is no index here, and the numbers in the sheet "{title}" '
                f"have no column of years. If they are an index, give them one. To assess the "
                f"catch alone, {fix}."
            )
    return record
