"""From a record to a ``Stock``: consecutive years, a catch for each, and positive indices."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from harvestfit.arrays import Floats
from harvestfit.errors import InputError
from harvestfit.ingest import headers
from harvestfit.ingest.crosscheck import check_settings
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.record import ByYear, Record
from harvestfit.stock import MIN_INDEX_YEARS, Index, Stock
from harvestfit.text import Message, message
from harvestfit.text.numbers import spans

Years = NDArray[np.int64]
_CPUE_TOLERANCE = 0.02


class NoIndexError(InputError):
    """The stock has too little of an index to be fitted."""


def assemble(record: Record, name: str, inputs: dict[str, str]) -> Stock:
    settings, notes = record.config.settings, list(record.notes)
    years = _years(record, notes)
    catch = _total_catch(record, years, notes)
    effort, season = _effort(record, years)
    series = {name: _on(years, values) for name, values in record.indices.items()}
    if effort is not None:
        cpue = _cpue(record, years, catch, effort, notes)
        series = {"cpue": cpue} | {name: series[name] for name in series if name != "cpue"}
    indices = _indices(record, years, series, notes)
    filled = _filled(record, years, catch, notes)
    if effort is not None:
        effort[np.isnan(catch) & np.isfinite(filled)] = np.nan  # A filled catch gives no CPUE.
    if not any(index.name == "cpue" for index in indices):
        effort = season = None
    stock = Stock(
        name=settings.name or name,
        settings=settings,
        years=years,
        catch=filled,
        indices=indices,
        effort=effort,
        season=season,
        inputs=inputs | record.config.inputs,
        origin=record.origin,
    )
    _check_enough(stock, record)
    _note(notes, "interim", years[np.isnan(filled)], catch=stock.interim_catch)
    notes += check_settings(stock, record.config)
    return replace(stock, notes=tuple(notes))


def catch_gaps(record: Record) -> list[int]:
    """Return the years inside the series that have no catch."""
    caught = _caught(record)
    return sorted(set(range(caught[0], caught[-1])) - set(caught)) if caught else []


def _note(notes: list[Message], key: str, years: Iterable[int], **values: object) -> None:
    if listed := [int(year) for year in years]:
        notes.append(message(f"reading.{key}", years=spans(listed), **values))


def _on(years: Years, series: ByYear) -> Floats:
    return np.array([series.get(year, math.nan) for year in years.tolist()], dtype=np.float64)


def _caught(record: Record) -> list[int]:
    years = {year for series in record.catch.values() for year in series}
    return sorted(filter(record.config.settings.table.includes, years))


def _years(record: Record, notes: list[Message]) -> Years:
    """Run from the first catch to the last catch or index, within the year limits."""
    config, caught = record.config, _caught(record)
    inside = list(filter(config.settings.table.includes, record.years))
    if not inside:
        key = "last_year" if config.settings.table.first_year is None else "first_year"
        cause = f"this leaves none of the table's years, {record.years[0]}–{record.years[-1]}."
        raise config.refuse(["table", key], f"{cause} Correct it.")
    if not caught:
        raise InputError(f"{record.origin}: the catch column has no numbers. Fill it in.")
    seen = [year for year in inside if any(v.get(year) for v in record.indices.values())]
    first, last = caught[0], max(caught + seen)
    notes.append(message("reading.years", first=first, last=last))
    _note(notes, "outside", set(record.years) - set(inside))
    _note(notes, "before_catch", (year for year in inside if year < first))
    _note(notes, "after_data", (year for year in inside if year > last))
    return np.arange(first, last + 1, dtype=np.int64)


def _total_catch(record: Record, years: Years, notes: list[Message]) -> Floats:
    parts = np.array([_on(years, series) for series in record.catch.values()])
    known = np.isfinite(parts)
    _note(notes, "partial_catch", years[known.any(axis=0) & ~known.all(axis=0)])
    return np.where(known.any(axis=0), np.nansum(parts, axis=0), np.nan)


def _effort(record: Record, years: Years) -> tuple[Floats | None, Floats | None]:
    """Return the effort, and the length of the season if that is a factor of it."""
    factors = {title: _on(years, series) for title, series in record.effort.items()}
    if not factors:
        return None, None
    days = [t for t in factors if len(factors) > 1 and headers.kind_of(t) in (Kind.DAYS, Kind.YEAR)]
    return np.prod(list(factors.values()), axis=0), factors[days[0]] if days else None


def _cpue(
    record: Record, years: Years, catch: Floats, effort: Floats, notes: list[Message]
) -> Floats:
    cpue = np.divide(catch, effort, out=np.full(len(years), np.nan), where=effort > 0)
    _note(notes, "closed", years[(effort == 0) & (catch == 0)])
    _note(notes, "no_effort", years[(effort == 0) & (catch > 0)])
    stated = _on(years, record.indices.get("cpue", {}))
    if (stated > 0).any():
        scale = _cpue_scale(record, years, stated, cpue)
        notes.append(message("reading.same_cpue"))
        lacking = np.isnan(cpue) & (effort != 0) & (stated > 0)
        cpue[lacking] = stated[lacking] / scale
        _note(notes, "stated_cpue", years[lacking])
    _note(notes, "missing_effort", years[np.isnan(effort) & np.isnan(cpue) & np.isfinite(catch)])
    return cpue


def _cpue_scale(record: Record, years: Years, stated: Floats, cpue: Floats) -> float:
    """Return the table's CPUE over ours, which but for rounding must be the same in every year."""
    both = (stated > 0) & (cpue > 0)
    stated, cpue, years = stated[both], cpue[both], years[both]
    cause = "the CPUE column has no year in common with catch ÷ effort"
    if both.any():
        scale = float(np.median(stated / cpue))
        places = next((n for n in range(8) if np.array_equal(stated.round(n), stated)), 16)
        slack = _CPUE_TOLERANCE * stated + 10.0**-places
        differs = np.abs(stated - scale * cpue) > slack
        if not differs.any():
            return scale
        when = ", ".join(spans(years[differs].tolist()))
        cause = f"the CPUE column is not catch ÷ effort in {when}"
    unlist = ", and remove effort there" if record.config.settings.columns.effort else ""
    raise InputError(
        f"{record.origin}: {cause}, so either could be the index. To use the CPUE column, "
        f"{record.config.advise_adding('ignore', *record.effort)}{unlist}. "
        'To use the effort, ignore "cpue" instead. To fit both, set indices = ["cpue"] there.'
    )


def _indices(
    record: Record, years: Years, series: dict[str, Floats], notes: list[Message]
) -> tuple[Index, ...]:
    indices = []
    for name, values in series.items():
        _note(notes, "zero_index", years[values == 0], name=name)
        seen = values > 0
        if not seen.any():
            notes.append(message("reading.no_values", name=name))
            continue
        se = np.where(seen, _on(years, record.errors.get(name, {})), np.nan)
        has_se = bool(np.isfinite(se).any())
        _note(notes, "missing_se", years[seen & np.isnan(se) & has_se], name=name)
        indices.append(Index(name, np.where(seen, values, np.nan), se if has_se else None))
    return tuple(indices)


def _filled(record: Record, years: Years, catch: Floats, notes: list[Message]) -> Floats:
    config, gaps = record.config, catch_gaps(record)
    how = config.settings.table.missing_catch
    if gaps and how is None:
        raise InputError(
            f"{record.origin}: the catch is missing for {', '.join(spans(gaps))}. Fill it in, or "
            f"{config.advise('table', missing_catch='interpolate')} "
            '(or "zero", if nothing was caught).'
        )
    if how is not None and not gaps:
        raise config.refuse(["table", "missing_catch"], "no catch is missing. Remove it.")
    known, filled = np.isfinite(catch), catch.copy()
    between = np.interp(gaps, years[known], catch[known])
    filled[np.isin(years, gaps)] = 0.0 if how == "zero" else between
    _note(notes, f"filled_{how}", gaps)
    return filled


def _check_enough(stock: Stock, record: Record) -> None:
    if not np.nansum(stock.catch) > 0:
        raise InputError(
            f"{stock.origin}: the catch is 0 in every year, so nothing shows the stock's size. "
            "Give the years in which it was fished."
        )
    if not stock.indices:
        raise NoIndexError(
            f"{stock.origin}: there is no index of abundance, and catch alone cannot be fitted. "
            "Add a column of effort, CPUE or a survey, with values in the years of the catch."
        )
    if stock.index_years < MIN_INDEX_YEARS:
        table = record.config.settings.table
        limited = table.first_year is not None or table.last_year is not None
        raise NoIndexError(
            f"{stock.origin}: too few years have an index: {stock.index_years}, where a fit needs "
            f"at least {MIN_INDEX_YEARS}. Add years{', or widen the year limits' * limited}."
        )
