"""Exports from FAO's FishStatJ: a row for each country, species and area, and years across."""

import re
from dataclasses import replace
from functools import partial

from harvestfit.ingest import cells, headers, words
from harvestfit.ingest.cells import shown, text_of
from harvestfit.ingest.columns import Column, Values
from harvestfit.ingest.config import Config
from harvestfit.ingest.formats.carrying import fault, record_with, said
from harvestfit.ingest.grid import CellGrid, GridRow
from harvestfit.ingest.headers import Kind, fold
from harvestfit.ingest.layout import YearTable
from harvestfit.ingest.notes import about_years
from harvestfit.ingest.record import Readers, Record
from harvestfit.ingest.sources import Source
from harvestfit.text import message

_SPECIES = r"\b(species|especies?|especes?)\b"
_AREA = r"\b(fishing area|area (principal )?de pesca|zone de peche|division)\b"
_UNIT = r"^(unit|measure|unidad|unite|medida|mesure)\b"
_PRODUCTION = r"\b(source|fuente)\b"
_FARMED = r"aquacult|acuicult"
_GROUP = r"\b(nei|nep|nca|spp)$"
"""How the name of a group of species ends: "not elsewhere included", in FAO's three languages."""
_OCEANS = {
    "Atlantic": r"atlanti|^(21|27|31|34|41|47|48)\b",
    "Mediterranean": r"mediterr|^37\b",
    "Indian Ocean": r"\bindi(an|co|en)\b|^(51|57|58)\b",
    "Pacific": r"pacifi|^(61|67|71|77|81|87|88)\b",
    "Arctic": r"\barc?ti(c|co|que)\b|^18\b",
    "inland": r"inland|continental|^0?[1-8]$",
}
"""What tells each ocean's major fishing areas, by name or by code."""
_DIMENSION = re.compile(r"(Country|Species|ASFIS|País|Pays|Especie|Espèce).* \(.+\)")
_FLAGGED = re.compile(r"(.*\d) ([A-Z]|0)")
_NOT_AVAILABLE, _ESTIMATED, _NIL = ("...", "…", "M", "O", "L", "Q"), ("E", "F", "I"), "-"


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


def _label(grid: CellGrid, row: GridRow, pattern: str) -> str:
    """Return the row's text under the first header that fits, preferring a name to a code."""
    titles = [
        fold(text_of(title)) for title in grid.rows[0].cells[: min(_years(grid.rows[0]).values())]
    ]
    fitting = [at for at, title in enumerate(titles) if re.search(pattern, title)]
    fitting.sort(key=lambda at: not re.search(r"\b(name|nombre|nom)\b", titles[at]))
    return text_of(row.at(fitting[0])) if fitting else ""


def stocks(source: Source) -> Readers:
    """Return a reader for each species that is caught wild, or for each of its oceans."""
    source.check_alone(said("fishstat.file"))
    grid = next(filter(_is_export, source.grids))
    first = min(_years(grid.rows[0]).values())
    wild: dict[str, dict[str, list[GridRow]]] = {}
    farmed = set()
    for row in grid.rows[1:]:
        if any(row.cells[first:]) and not re.match("Tota(ls|les|ux)", text_of(row.cells[0])):
            species, area = _label(grid, row, _SPECIES), fold(_label(grid, row, _AREA))
            ocean = next((name for name, sign in _OCEANS.items() if re.search(sign, area)), "")
            if re.search(_FARMED, fold(_label(grid, row, _PRODUCTION))):
                farmed.add(species)
            else:
                wild.setdefault(species, {}).setdefault(ocean, []).append(row)
    if not wild:
        raise fault(grid.place, "fishstat.no_rows")
    return {
        f"{species} ({ocean})" if ocean and len(oceans) > 1 else species: partial(
            _read, source.config, grid, rows, species in farmed
        )
        for species, oceans in wild.items()
        for ocean, rows in oceans.items()
    }


def _read(config: Config, grid: CellGrid, rows: list[GridRow], is_farmed_too: bool) -> Record:
    """Add up one species over its countries, with a column for each fishing area."""
    years, notes = _years(grid.rows[0]), [*grid.notes, *[said("fishstat.farmed")] * is_farmed_too]
    units = list(dict.fromkeys(_label(grid, row, _UNIT) for row in rows))
    unit = next((each for each in units if headers.says(each, words.MASS)), units[0])
    if others := [other for other in units if other != unit]:
        notes.append(message("reading.fishstat.other_units", units=others))
    rows = [row for row in rows if _label(grid, row, _UNIT) == unit]
    areas: dict[str, Values] = {}
    estimated, unavailable = set(), set()
    for row in rows:
        total, began = areas.setdefault(_label(grid, row, _AREA), {}), False
        for year, at in sorted(years.items()):
            value, flag = _value(config, grid, row, at)
            if value is not None:
                total[year], began = total.get(year, 0.0) + value, began or value > 0
            elif began:
                unavailable.add(year)
            if flag in _ESTIMATED:
                estimated.add(year)
    notes.append(message("reading.fishstat.read", count=len(rows)))
    notes += about_years("fishstat.estimated", estimated)
    notes += about_years("fishstat.unavailable", unavailable)
    table, nil = YearTable(grid, [], 0, [], ()), {year: 0.0 for v in areas.values() for year in v}
    by_year: dict[float, GridRow] = dict.fromkeys(years, rows[0])
    columns = [
        Column(table, f"catch {area}".strip(), Kind.CATCH, 0, by_year, computed=nil | total)
        for area, total in areas.items()
    ]
    credits = (text for row in grid.rows if (text := text_of(row.cells[0])).startswith("FAO"))
    carried = {
        "unit": "tonnes" if not unit or "tonnes" in unit.lower() else unit,
        "source": next(credits, "FAO FishStatJ"),
        "columns": {"catch": [column.title for column in columns]},
    }
    caveats = {
        "species_group": re.search(_GROUP, fold(_label(grid, rows[0], _SPECIES))),
        "several_areas": len(config.settings.columns.catch or columns) > 1,
        "unreported": unavailable,
    }
    return record_with(carried, columns, config, notes, filter(caveats.get, caveats))


def _value(config: Config, grid: CellGrid, row: GridRow, at: int) -> tuple[float | None, str]:
    """Return a catch and its flag, which follows it in the cell or in a column headed ``S``."""
    text, has_flags = text_of(row.at(at)), grid.rows[0].at(at + 1) in ("S", "Symbol")
    flag = text_of(row.at(at + 1)) if has_flags else ""
    if match := _FLAGGED.fullmatch(text):
        text, flag = match.groups()
    if text == _NIL:
        return 0.0, flag
    if cells.is_missing(text) or (flag in _NOT_AVAILABLE and text == "0"):
        return None, flag
    mark = config.settings.table.decimal or ("," if grid.separator == ";" and "," in text else ".")
    if (value := cells.number(text, mark)) is None:
        place = replace(grid.place_of(row), column=text_of(grid.rows[0].at(at)))
        raise fault(place, "fishstat.word", cell=shown(text))
    return value, flag
