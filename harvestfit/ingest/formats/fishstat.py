"""Exports from FAO's FishStatJ: a row for each country, species and area, and years across."""

import re
from functools import partial

from harvestfit.errors import InputError
from harvestfit.ingest import cells, headers, words
from harvestfit.ingest.cells import shown, text_of
from harvestfit.ingest.columns import Column, Values
from harvestfit.ingest.grid import CellGrid, GridRow
from harvestfit.ingest.headers import Kind, fold
from harvestfit.ingest.layout import YearTable
from harvestfit.ingest.record import Readers, Record, read_record
from harvestfit.ingest.sources import Source
from harvestfit.text import message
from harvestfit.text.numbers import spans

_SPECIES = re.compile(r"\b(species|especies?|especes?)\b")
_AREA = re.compile(r"\b(fishing area|area (principal )?de pesca|zone de peche|division)\b")
_UNIT = re.compile(r"^(unit|measure|unidad|unite|medida|mesure)\b")
_DIMENSION = re.compile(r"(Country|Species|ASFIS|País|Pays|Especie|Espèce).* \(.+\)")
_FLAGGED = re.compile(r"(.*\d) ([A-Z]|0)")
_NOT_AVAILABLE = ("...", "…", "M", "O", "L", "Q")
_NIL = "-"


def _years(header: GridRow) -> dict[int, int]:
    """Return the column of each year."""
    years = {at: cells.year(text_of(cell).strip("[]")) for at, cell in enumerate(header.cells)}
    return {year: at for at, year in years.items() if year is not None}


def _is_export(grid: CellGrid) -> bool:
    titles = [text_of(cell) for cell in grid.rows[0].cells] if grid.rows else []
    bracketed = sum(re.fullmatch(r"\[\d{4}\]", title) is not None for title in titles) > 2
    return bracketed or (any(map(_DIMENSION.fullmatch, titles)) and len(_years(grid.rows[0])) > 2)


def recognises(source: Source) -> bool:
    return any(map(_is_export, source.grids))


def _label(header: GridRow, row: GridRow, pattern: re.Pattern[str]) -> str:
    """Return the row's text under the first header that fits, preferring a name to a code."""
    fitting = [at for at, title in enumerate(header.cells) if pattern.search(fold(text_of(title)))]
    fitting.sort(
        key=lambda at: not re.search(r"\b(name|nombre|nom)\b", fold(text_of(header.at(at))))
    )
    return text_of(row.at(fitting[0])) if fitting else ""


def stocks(source: Source) -> Readers:
    source.check_alone("a FishStatJ export")
    grid = next(filter(_is_export, source.grids))
    header, *rows = grid.rows
    first = min(_years(header).values())
    species: dict[str, list[GridRow]] = {}
    for row in rows:
        if any(row.cells[first:]) and not re.match("Tota(ls|les|ux)", text_of(row.cells[0])):
            species.setdefault(_label(header, row, _SPECIES), []).append(row)
    if not species:
        raise InputError(f"{grid.origin}: the export has no rows of catches. Export it again.")
    return {name: partial(_read, source, grid, rows) for name, rows in species.items()}


def _read(source: Source, grid: CellGrid, rows: list[GridRow]) -> Record:
    """Add up one species over its countries, with a column for each fishing area."""
    header, notes = grid.rows[0], list(grid.notes)
    units = list(dict.fromkeys(_label(header, row, _UNIT) for row in rows))
    unit = next((u for u in units if headers.says(u, words.MASS)), units[0])
    if others := [other for other in units if other != unit]:
        notes.append(message("reading.fishstat.other_units", units=others))
    rows = [row for row in rows if _label(header, row, _UNIT) == unit]
    areas: dict[str, Values] = {}
    estimated, unavailable = set(), set()
    for row in rows:
        total, began = areas.setdefault(_label(header, row, _AREA), {}), False
        for year, at in sorted(_years(header).items()):
            value, flag = _value(source, grid, row, at)
            if value is not None:
                total[year], began = total.get(year, 0.0) + value, began or value > 0
            if flag in ("E", "F", "I"):
                estimated.add(year)
            if value is None and began:
                unavailable.add(year)
    notes.append(message("reading.fishstat.read", count=len(rows)))
    for key, years in (("estimated", estimated), ("unavailable", unavailable)):
        notes += [message(f"reading.fishstat.{key}", years=spans(list(years)))] * bool(years)
    if len(areas) > 1:
        notes.append(message("reading.fishstat.areas", areas=[shown(area) for area in areas]))
    table = YearTable(grid, [], 0, [], ())
    by_year: dict[float, GridRow] = dict.fromkeys(_years(header), rows[0])
    columns = [
        Column(table, f"catch {area}".strip(), Kind.CATCH, 0, by_year, computed=total)
        for area, total in areas.items()
    ]
    carried = {
        "unit": "tonnes" if not unit or "tonnes" in unit.lower() else unit,
        "source": next(
            (text for r in grid.rows if (text := text_of(r.cells[0])).startswith("FAO")),
            "FAO FishStatJ",
        ),
        "columns": {"catch": [column.title for column in columns]},
    }
    return read_record(columns, source.config.carrying(carried), notes)


def _value(source: Source, grid: CellGrid, row: GridRow, at: int) -> tuple[float | None, str]:
    """Return a catch and its flag, which follows it in the cell or in a column headed ``S``."""
    text = text_of(row.at(at))
    flag = (
        text_of(row.at(at + 1))
        if re.fullmatch(r"S|Symbol", text_of(grid.rows[0].at(at + 1)))
        else ""
    )
    if match := _FLAGGED.fullmatch(text):
        text, flag = match.groups()
    if text == _NIL:
        return 0.0, flag
    if cells.is_missing(text) or (flag in _NOT_AVAILABLE and text == "0"):
        return None, flag
    mark = source.config.settings.table.decimal or (
        "," if grid.separator == ";" and "," in text else "."
    )
    if (value := cells.number(text, mark)) is None:
        raise InputError(
            f"{grid.origin}, row {row.number}, {shown(grid.rows[0].at(at))}: {shown(text)} is not "
            "a number. Write the number alone, or ... if it is not available."
        )
    return value, flag
