"""From a record to a ``Stock``: consecutive years, a catch for each, and positive indices."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from harvestfit.arrays import Floats
from harvestfit.errors import InputError, printable
from harvestfit.ingest import headers, limits
from harvestfit.ingest.config import Config
from harvestfit.ingest.confirmed import with_confirmed
from harvestfit.ingest.crosscheck import check_settings
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.record import Record
from harvestfit.ingest.yearly import ByYear
from harvestfit.stock import MIN_INDEX_YEARS, Index, Stock
from harvestfit.text import Message, message
from harvestfit.text.numbers import spans

Years = NDArray[np.int64]
_CPUE_TOLERANCE = 0.02
_JUMP = 100
_SUSPECT_GAP = 5
"""This many years with no row, between one or two years and all the rest, suggest a slip."""


class NoIndexError(InputError):
    """The stock has an index, but too little of one to be fitted."""


def assemble(record: Record, name: str, inputs: dict[str, str]) -> Stock:
    notes = list(record.notes)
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
    config = with_confirmed(_with_timings(record.config, indices, notes), years, indices)
    covariates, outside = _covariates(record, years, notes)
    stock = Stock(
        name=config.settings.name or printable(name),
        settings=config.settings,
        years=years,
        catch=filled,
        indices=indices,
        effort=effort,
        season=season,
        inputs=inputs | record.config.inputs,
        origin=record.origin,
        covariates=covariates,
        covariates_outside=outside,
    )
    _check_enough(stock, record)
    _note(notes, "interim", years[np.isnan(filled)], catch=stock.interim_catch)
    if np.isnan(filled[-1]) and config.settings.risk.advice_year is None:
        notes.append(message("reading.advice_year", year=int(years[-1])))
    if not indices:
        notes.append(message("reading.catch_only"))
    notes += _jump_warnings(stock) + check_settings(stock, config)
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
    seen = [year for year in inside if any(year in v for v in record.indices.values())]
    _check_no_stray_year(record, sorted({*caught, *(year for year in seen if year > caught[0])}))
    first, last = caught[0], max(caught + seen)
    notes.append(message("reading.years", first=first, last=last))
    _note(notes, "outside", set(record.years) - set(inside))
    inside = [y for y in inside if not any(y in values for values in record.covariates.values())]
    _note(notes, "before_catch", (year for year in inside if year < first))
    _note(notes, "after_data", (year for year in inside if year > last))
    return np.arange(first, last + 1, dtype=np.int64)


def _check_no_stray_year(record: Record, years: list[int]) -> None:
    """Ask about a year that stands far from the others, as 2103 typed for 2013 does."""
    config, table = record.config, record.config.settings.table
    for at in range(1, len(years)):
        before, after = years[:at], years[at:]
        absent = set(range(before[-1] + 1, after[0])) - set(record.years)
        strays, rest = sorted((after, before), key=len)
        if len(absent) < _SUSPECT_GAP or len(strays) > 2 or len(rest) < MIN_INDEX_YEARS:
            continue
        key, end = ("last_year", -1) if strays is after else ("first_year", 0)
        if getattr(table, key) != strays[end] and not (table.missing_catch and len(absent) < 20):
            raise InputError(
                f"{record.origin}: the year {strays[end]} stands apart from the others, "
                f"{rest[0]}–{rest[-1]}. Correct it; or, to leave it out, "
                f"{config.advise('table', **{key: rest[end]})}. If it is right, set {key} to it."
            )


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
        seen, zero = values > 0, values == 0
        is_low = record.config.settings.of_index(name).zeros == "low"
        _note(notes, "zero_low" if is_low else "zero_index", years[zero], name=name)
        if not seen.any():
            notes.append(message("reading.no_values", name=name))
            continue
        se = np.where(seen, _on(years, record.errors.get(name, {})), np.nan)
        has_se = bool(np.isfinite(se).any())
        _note(notes, "missing_se", years[seen & np.isnan(se) & has_se], name=name)
        positive, timing = np.where(seen, values, np.nan), record.timings.get(name)
        indices.append(
            Index(name, positive, se if has_se else None, timing, zero if zero.any() else None)
        )
    return tuple(indices)


def _with_timings(config: Config, indices: tuple[Index, ...], notes: list[Message]) -> Config:
    """Put each timing from the table into the settings, unless they state one."""
    stated = config.given()
    for index in indices:
        if index.timing is not None and config.settings.of_index(index.name).timing is None:
            stated.setdefault("index", {}).setdefault(index.name, {})["timing"] = index.timing
            notes.append(message("reading.timing", name=index.name, timing=f"{index.timing:g}"))
    return config.holding(stated)


def _covariates(
    record: Record, years: Years, notes: list[Message]
) -> tuple[dict[str, Floats], dict[str, ByYear]]:
    """Return each covariate in the stock's years, and in those outside that its lag can reach."""
    inside, outside = {}, {}
    for name, values in record.covariates.items():
        lag, last = (
            record.config.settings.covariate[name].lag,
            record.config.settings.table.last_year,
        )
        acting = _on(years - lag, values)
        known = acting[np.isfinite(acting)]
        if (
            len(known) < MIN_INDEX_YEARS
            or np.ptp(known) == 0
            or np.abs(known).max() > limits.LARGEST
        ):
            raise record.config.refuse(
                ["covariate", name],
                f"with a lag of {lag}, this needs values that vary, in at least {MIN_INDEX_YEARS} "
                "of the stock's years. Add them, or remove the section.",
            )
        _note(notes, "missing_covariate", (years - lag)[np.isnan(acting)], name=name)
        inside[name] = _on(years, values)
        outside[name] = {
            year: value
            for year, value in sorted(values.items())
            if years[0] - lag <= year < years[0]
            or (year > years[-1] and (last is None or year <= last))
        }
    return inside, outside


def _jump_warnings(stock: Stock) -> list[Message]:
    """Name the years in which a series is a hundred times its last value, or a hundredth of it."""
    warnings: list[Message] = []
    for name, role, values in stock.series:
        if role != "covariate":
            steps = np.abs(np.diff(np.log(values[values > 0])))
            _note(
                warnings,
                "jump",
                stock.years[values > 0][1:][steps > np.log(_JUMP) - 1e-9],
                name=name,
            )
    return warnings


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
    is_catch_only = not any([*record.indices.values(), *record.effort.values()])
    if is_catch_only and stock.catch_years < MIN_INDEX_YEARS:
        raise NoIndexError(
            f"{stock.origin}: there is no index, and too few years have a catch: "
            f"{stock.catch_years}, where a fit needs at least {MIN_INDEX_YEARS}. Add years."
        )
    count = stock.index_years if stock.indices else 0
    if not is_catch_only and count < MIN_INDEX_YEARS:
        table = record.config.settings.table
        limited = table.first_year is not None or table.last_year is not None
        raise NoIndexError(
            f"{stock.origin}: too few years have an index: {count}, where a fit needs at least "
            f"{MIN_INDEX_YEARS} in the years of the catch. Add years"
            f"{', or widen the year limits' * limited}. To assess the catch alone, list the index "
            "or the effort as ignore under [columns], or use harvestfit add --catch-only."
        )
