"""CMSY's two tables: the catches of many stocks, and each one's years and priors by its ID."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, get_args

from harvestfit.errors import Place
from harvestfit.ingest import cells
from harvestfit.ingest.cells import Cell, shown, text_of
from harvestfit.ingest.columns import Column
from harvestfit.ingest.config import Config
from harvestfit.ingest.formats.carrying import fault, record_with, said
from harvestfit.ingest.formats.plain import by_stock, stock_columns, stock_place
from harvestfit.ingest.grid import CellGrid, GridRow
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.layout import Rows
from harvestfit.ingest.record import NoIndexError, Readers, Record
from harvestfit.ingest.sources import Source
from harvestfit.settings.values import Resilience
from harvestfit.text import Message, message

_BIOMASS_TYPES = ("biomass", "observed")
_KNOWN_WORDS = {"btype": ("cpue", "none", *_BIOMASS_TYPES), "resilience": get_args(Resilience)}


@dataclass(frozen=True)
class _Entry:
    """One stock's row of the ID table, without its empty cells. Only what is used is parsed."""

    place: Place
    fields: dict[str, Cell]
    has_extra_cells: bool

    def text(self, name: str) -> str:
        return text_of(self.fields.get(_key(name), ""))

    def number(self, name: str) -> float | None:
        if not (text := self.text(name)):
            return None
        for mark in ",." if "," in text else ".":
            if (value := cells.number(text, mark)) is not None:
                return value
        raise fault(replace(self.place, column=name), "cmsy.word", cell=shown(text))

    def bounds(self, prefix: str) -> list[float | None] | None:
        """Return a range such as ``r.low`` to ``r.hi``, if both its ends are given."""
        names = f"{prefix}.low", f"{prefix}.hi"
        return [self.number(name) for name in names] if all(map(self.text, names)) else None

    @property
    def is_shifted(self) -> bool:
        """Whether a comma in a text may have moved the cells. One in a closing comment has not."""
        in_place = any(self.text(name).lower() in known for name, known in _KNOWN_WORDS.items())
        return self.has_extra_cells and not in_place


def _key(title: Cell) -> str:
    return "".join(filter(str.isalnum, text_of(title))).lower()


def recognises(source: Source) -> bool:
    return any(map(_id_header, source.grids))


def stocks(source: Source) -> Readers:
    entries = {name: row for grid in source.grids for name, row in _entries(grid).items()}
    others = {
        path: {title: _trimmed(grid) for title, grid in grids.items() if not _id_header(grid)}
        for path, grids in source.sheets.items()
    }
    source = replace(source, files={path: grids for path, grids in others.items() if grids})
    if len(source.tables) != 1 or (at := stock_place(source.tables[0], source.config)) is None:
        raise fault(Place(", ".join(source.inputs)), "cmsy.pair")
    groups = by_stock(source.tables[0], at)
    names = dict.fromkeys([*groups, *entries])
    return {n: partial(_read, source, at, groups.get(n, []), entries.get(n)) for n in names}


def _trimmed(grid: CellGrid) -> CellGrid:
    """Return a catch table without the words to the right of its headers. Numbers there stay."""
    width = max((len(row.cells) for row in grid.rows[:10] if "yr" in row.cells), default=None)
    rows = [
        row
        if any(map(cells.is_number, row.cells[width:]))
        else row._replace(cells=row.cells[:width])
        for row in grid.rows
    ]
    return replace(grid, rows=rows)


def _id_header(grid: CellGrid) -> GridRow | None:
    """Return the header, if the grid is an ID table."""
    for row in grid.rows[:10]:
        keys = set(map(_key, row.cells))
        if "stock" in keys and keys & {"resilience", "startyear", "btype"} and "yr" not in keys:
            return row
    return None


def _entries(grid: CellGrid) -> dict[str, _Entry]:
    """Return the ID table's rows by stock."""
    if (header := _id_header(grid)) is None:
        return {}
    entries: dict[str, _Entry] = {}
    for row in grid.rows[grid.rows.index(header) + 1 :]:
        pairs = zip(map(_key, header.cells), row.cells, strict=False)
        fields = {key: cell for key, cell in pairs if cell == "None" or not cells.is_missing(cell)}
        entry = _Entry(grid.place_of(row), fields, any(row.cells[len(header.cells) :]))
        if entry.is_shifted:
            raise fault(entry.place, "cmsy.shifted")
        if (stock := entry.text("Stock")) in entries:
            raise fault(entry.place, "cmsy.repeated", stock=shown(stock))
        if stock:
            entries[stock] = entry
    return entries


def _read(source: Source, at: int, rows: Rows, entry: _Entry | None) -> Record:
    """Name the index by its ``btype``, and put the entry under the settings that were given."""
    table, config, notes = source.tables[0], source.config, source.notes()
    if not rows:
        raise NoIndexError(said("cmsy.no_rows"), table.grid.place)
    btype = entry.text("btype").lower() if entry else ""
    name = "biomass" if btype in _BIOMASS_TYPES else "cpue"
    columns = [
        replace(column, name=name if entry else None, spare=btype == "none")
        if _key(column.title) == "bt"
        else replace(column, spare=column.kind in (Kind.UNKNOWN, Kind.OTHER))
        for column in stock_columns(table, rows, at)
    ]
    if entry is None:
        return record_with({}, columns, config, [*notes, message("reading.cmsy.no_entry")])
    notes.append(message("reading.cmsy.carried"))
    as_settings = Config(home=said("cmsy.as_settings", place=str(entry.place)))
    limits = as_settings.holding({"table": _year_limits(entry, columns)}).given()
    used = config.carrying(limits)
    years = (int(t) for column in columns if column.kind is Kind.CATCH for t in column.filled)
    priors, unused = _priors(entry, sorted(filter(used.settings.table.includes, years)), notes)
    carried = limits | _labels(entry) | {"priors": priors}
    has_index = any(column.name and column.filled and not column.spare for column in columns)
    if has_index and name == "biomass":
        notes.append(message("reading.cmsy.biomass"))
    if not has_index or name == "biomass":
        unused.append("e.creep")
    elif creep := entry.number("e.creep"):
        carried["index"] = {name: {"creep": creep / 100}}
        notes.append(message("reading.cmsy.creep", percent=creep, creep=creep / 100))
    is_forced = has_index and entry.text("force.cmsy").lower() in ("t", "true", "1")
    notes += [message("reading.cmsy.forced")] * is_forced
    if kept := [f"{field} = {entry.text(field)}" for field in unused if entry.text(field)]:
        notes.append(message("reading.cmsy.unused", priors=kept))
    as_settings.holding(carried)  # So that a bad value is blamed on the ID table.
    return record_with(carried, columns, config, notes, ["doubted_index"] * is_forced)


def _labels(entry: _Entry) -> dict[str, str]:
    name = entry.text("EnglishName") or entry.text("Name") or entry.text("ScientificName")
    labels = {"name": name and f"{name} ({entry.text('Stock')})", "source": entry.text("Source")}
    return {"unit": "tonnes"} | {key: text for key, text in labels.items() if text}


def _year_limits(entry: _Entry, columns: list[Column]) -> dict[str, float]:
    """Keep only the limits that cut something, so that a row added later is used."""
    years = [int(time) for column in columns if not column.spare for time in column.filled]
    first, last = entry.number("StartYear"), entry.number("EndYear")
    cutting = {
        "first_year": first if first is not None and any(y < first for y in years) else None,
        "last_year": last if last is not None and any(y > last for y in years) else None,
    }
    return {key: int(y) if y.is_integer() else y for key, y in cutting.items() if y is not None}


def _priors(
    entry: _Entry, years: list[int], notes: list[Message]
) -> tuple[dict[str, Any], list[str]]:
    """Return the priors, with those on B/K flat as in CMSY, and the fields that have no use."""
    priors: dict[str, Any] = {}
    if resilience := entry.text("Resilience"):
        priors["resilience"] = resilience.lower()
    for prefix in ("r", "stb"):
        if bool(entry.text(f"{prefix}.low")) != bool(entry.text(f"{prefix}.hi")):
            raise fault(entry.place, "cmsy.half_range", prefix=prefix)
    if bounds := entry.bounds("r"):
        priors["r"] = {"range": bounds}
    if bounds := entry.bounds("stb"):
        priors["initial_depletion"] = {"range": bounds, "flat": True}
    free = years[1:] if bounds else years
    unused, by_year = ["q.start", "q.end"], {}
    for prefix, fields in (("intb", ["int.yr"]), ("endb", [])):
        fields = [*fields, f"{prefix}.low", f"{prefix}.hi"]
        is_whole = all(map(entry.text, fields))
        *stated, low, high = map(entry.number, fields) if is_whole else (None, None, None)
        year = stated[0] if stated else max(years, default=None)
        if year and year in free and low and high and 0 < low < high:
            by_year[int(year)] = {"year": int(year), "range": [low, high], "flat": True}
        else:
            unused += fields
    if by_year:
        priors["depletion"] = list(by_year.values())
        notes.append(message("reading.cmsy.depletion", years=[str(year) for year in by_year]))
    return priors, unused
