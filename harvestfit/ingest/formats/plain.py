"""One table with a row for each year and a column for each series, of one stock or many."""

from functools import partial

from harvestfit.errors import InputError
from harvestfit.ingest.columns import Column, columns_of
from harvestfit.ingest.layout import Rows, YearTable
from harvestfit.ingest.record import Readers, Record, read_record
from harvestfit.ingest.sources import Source

_STOCK_TITLES = "stockid stock stockname fishstock stockkeylabel species especie"


def recognises(source: Source) -> bool:
    return True


def stocks(source: Source) -> Readers:
    table = source.tables[0]
    repeats = len({year for year, _ in table.rows}) < len(table.rows)
    groups = by_stock(table) if repeats or table.position("ct") is not None else {"": table.rows}
    return {name: partial(_read, source, name, rows) for name, rows in groups.items()}


def by_stock(table: YearTable) -> dict[str, Rows]:
    groups = table.grouped(table.rows, *_STOCK_TITLES.split())
    if "" in groups and len(groups) > 1:
        raise InputError(
            f"{table.grid.origin}, {table.place(groups[''][0][1])}: the stock is not named. "
            "Name it in every row."
        )
    return groups


def stock_columns(table: YearTable, name: str, rows: Rows) -> list[Column]:
    at = table.position(*_STOCK_TITLES.split()) if name else None
    if columns := [column for column in columns_of(table, rows) if column.at != at]:
        return columns
    raise InputError(f"{table.grid.origin}: there are only years. Add a catch and an index.")


def _read(source: Source, name: str, rows: Rows) -> Record:
    return read_record(stock_columns(source.tables[0], name, rows), source.config, source.notes())
