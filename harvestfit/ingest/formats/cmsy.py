"""CMSY's ID table: each stock's years and priors, as settings."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from harvestfit.errors import InputError
from harvestfit.ingest import cells
from harvestfit.ingest.assemble import NoIndexError
from harvestfit.ingest.cells import Cell, shown, text_of
from harvestfit.ingest.columns import Column
from harvestfit.ingest.config import Config
from harvestfit.ingest.formats.plain import by_stock, stock_columns, stock_place
from harvestfit.ingest.grid import CellGrid, GridRow
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.layout import Rows
from harvestfit.ingest.record import Readers, Record, read_record
from harvestfit.ingest.sources import Source
from harvestfit.text import Message, message

_DEPLETIONS = (("int.yr", "intb.low", "intb.hi"), ("", "endb.low", "endb.hi"))
_RANGES = {"r": ("r.low", "r.hi"), "initial_depletion": ("stb.low", "stb.hi")}


@dataclass(frozen=True)
class IdRow:
    """One stock's row of the ID table, without its empty cells."""

    origin: str
    fields: dict[str, Cell]

    def text(self, name: str) -> str:
        return text_of(self.fields.get(_key(name), ""))

    def number(self, name: str) -> float | None:
        if (cell := self.fields.get(_key(name))) is None:
            return None
        for mark in ",." if "," in text_of(cell) else ".":
            if (value := cells.number(cell, mark)) is not None:
                return value
        raise InputError(f"{self.origin}: {name} is {shown(cell)}, not a number. Correct it.")


def _key(title: Cell) -> str:
    return "".join(filter(str.isalnum, text_of(title))).lower()


def recognises(source: Source) -> bool:
    return any(map(_id_header, source.grids))


def stocks(source: Source) -> Readers:
    entries = {name: row for grid in source.grids for name, row in _id_rows(grid).items()}
    others = {
        path: {title: grid for title, grid in grids.items() if not _id_header(grid)}
        for path, grids in source.sheets.items()
    }
    source = replace(source, files={path: grids for path, grids in others.items() if grids})
    if len(source.tables) != 1 or (at := stock_place(source.tables[0], source.config)) is None:
        raise InputError(
            f"{', '.join(source.inputs)}: a CMSY ID table goes with one catch table, which has a "
            "Stock column. Give the two together: harvestfit add CATCH ID"
        )
    groups = by_stock(source.tables[0], at)
    names = dict.fromkeys([*groups, *entries])
    return {n: partial(_read, source, at, groups.get(n, []), entries.get(n)) for n in names}


def _id_header(grid: CellGrid) -> GridRow | None:
    """Return the header, if the grid is an ID table."""
    for row in grid.rows[:10]:
        keys = set(map(_key, row.cells))
        if "stock" in keys and keys & {"resilience", "startyear", "btype"} and "yr" not in keys:
            return row
    return None


def _id_rows(grid: CellGrid) -> dict[str, IdRow]:
    """Return the ID table's rows by stock."""
    if (header := _id_header(grid)) is None:
        return {}
    entries: dict[str, IdRow] = {}
    for row in grid.rows[grid.rows.index(header) + 1 :]:
        origin = f"{grid.origin}, row {row.number}"
        pairs = zip(map(_key, header.cells), row.cells, strict=False)
        entry = IdRow(origin, {k: c for k, c in pairs if c == "None" or not cells.is_missing(c)})
        if any(cell != "" for cell in row.cells[len(header.cells) :]):
            raise InputError(f"{origin}: more cells than headers. Quote any text with commas.")
        if (stock := entry.text("Stock")) in entries:
            raise InputError(f"{origin}: the stock {shown(stock)} is repeated. Keep one row.")
        if stock:
            entries[stock] = entry
    return entries


def _read(source: Source, at: int, rows: Rows, entry: IdRow | None) -> Record:
    """Name the index by its ``btype``, and put the entry under the settings that were given."""
    table, config, notes = source.tables[0], source.config, source.notes()
    if not rows:
        raise NoIndexError(f"{table.grid.origin}: there are no rows for it.")
    btype = entry.text("btype").lower() if entry else ""
    index = "biomass" if btype in ("biomass", "observed") else "cpue"
    columns = [
        replace(column, name=index if entry else None, spare=btype == "none")
        if _key(column.title) == "bt"
        else replace(column, spare=column.kind in (Kind.UNKNOWN, Kind.OTHER))
        for column in stock_columns(table, rows, at)
    ]
    if entry is None:
        return read_record(columns, config, [*notes, message("reading.cmsy.no_entry")])
    carried, given = _settings(entry), config.given()
    carried["table"] = _year_limits(entry, columns)
    notes.append(message("reading.cmsy.carried"))
    limited = Config(home=f"{entry.origin}, as settings").holding(carried)
    used = config.holding(
        {"table": limited.given()["table"] | given.get("table", {})}
    ).settings.table
    caught = [
        int(t) for c in columns if c.kind is Kind.CATCH for t in c.filled if used.includes(int(t))
    ]
    unused = ["q.start", "q.end", *_add_depletions(entry, caught, carried, notes)]
    has_index = any(c.name and c.filled and not c.spare for c in columns)
    if has_index and index == "biomass":
        notes.append(message("reading.cmsy.biomass"))
    if not has_index or index == "biomass":
        unused.append("e.creep")
    elif creep := entry.number("e.creep"):
        carried["index"] = {index: {"creep": creep / 100}}
        notes.append(message("reading.cmsy.creep", percent=creep, creep=creep / 100))
    if has_index and entry.text("force.cmsy").lower() in ("t", "true", "1"):
        notes.append(message("reading.cmsy.forced"))
    if kept := [f"{name} = {entry.text(name)}" for name in unused if entry.text(name)]:
        notes.append(message("reading.cmsy.unused", priors=kept))
    limited.holding(carried)
    return read_record(columns, config.carrying(carried), notes)


def _settings(entry: IdRow) -> dict[str, Any]:
    carried: dict[str, Any] = {"unit": "tonnes", "priors": {}}
    if name := entry.text("EnglishName") or entry.text("Name") or entry.text("ScientificName"):
        carried["name"] = f"{name} ({entry.text('Stock')})"
    if source := entry.text("Source"):
        carried["source"] = source
    if resilience := entry.text("Resilience"):
        carried["priors"]["resilience"] = resilience.lower()
    for key, titles in _RANGES.items():
        low, high = map(entry.number, titles)
        if (low is None) != (high is None):
            raise InputError(f"{entry.origin}: give both {' and '.join(titles)}, or neither.")
        if low is not None:
            carried["priors"][key] = {"range": [low, high]}
    return carried


def _year_limits(entry: IdRow, columns: list[Column]) -> dict[str, float]:
    """Keep only the limits that cut something, so that a row added later is used."""
    years = [int(time) for column in columns if not column.spare for time in column.filled]
    first, last = entry.number("StartYear"), entry.number("EndYear")
    cutting = {
        "first_year": first if first is not None and any(y < first for y in years) else None,
        "last_year": last if last is not None and any(y > last for y in years) else None,
    }
    return {key: int(y) if y.is_integer() else y for key, y in cutting.items() if y is not None}


def _add_depletions(
    entry: IdRow, caught: list[int], carried: dict[str, Any], notes: list[Message]
) -> list[str]:
    """Carry over the priors on B/K in the middle and the last year. Return any unusable fields."""
    priors: dict[int, list[float]] = {}
    unused: list[str] = []
    for titles in _DEPLETIONS:
        stated, low, high = map(entry.number, titles)
        year = stated if titles[0] else max(caught, default=None)
        is_taken = year == min(caught, default=None) and "initial_depletion" in carried["priors"]
        if year in caught and not is_taken and low and high and 0 < low < high:
            priors[int(year or 0)] = [low, high]
        else:
            unused += filter(None, titles)
    if priors:
        carried["priors"]["depletion"] = [{"year": y, "range": r} for y, r in priors.items()]
        notes.append(message("reading.cmsy.depletion", years=[str(year) for year in priors]))
    return unused
