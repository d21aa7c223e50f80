"""From a record to a ``Stock``: consecutive years, a catch for each, and positive indices."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.errors import Place, printable
from harvestfit.ingest import changes, gaps, headers, limits, steps
from harvestfit.ingest.asking import doubt, fault, offer
from harvestfit.ingest.changes import Years
from harvestfit.ingest.config import Config
from harvestfit.ingest.confirmed import with_confirmed
from harvestfit.ingest.crosscheck import check_settings
from harvestfit.ingest.gaps import ByYear
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.notes import about_years
from harvestfit.ingest.record import NoIndexError, Record
from harvestfit.stock import MIN_INDEX_YEARS, Index, Stock
from harvestfit.text import Message, message

_SUSPECT_GAP = 5
"""This many years with no row, between one or two years and all the rest, suggest a slip."""
_INHERITED = ("timing", "creep", "hyperstability", "fixed_error", "weight", "use")
"""The settings of an index that also hold for the earlier periods that it is split into."""


def assemble(record: Record, name: str, inputs: dict[str, str]) -> Stock:
    notes, config = list(record.notes), record.config
    changes.check_names(config, ["catch", *(["cpue"] if record.effort else []), *record.indices])
    years, fished = _years(record, notes)
    total, made_up = gaps.completed(record.catch, fished, Place(record.origin), config, notes)
    catch = _on(years, total) * changes.factors(config, "catch", years)
    effort, season = _effort(record, years)
    series = {name: _index(record, name, years) for name in record.indices}
    if effort is not None:
        effort[np.isin(years, made_up)] = np.nan  # A catch that was filled in gives no CPUE.
        effort /= changes.factors(config, "cpue", years)
        stated = series.pop("cpue", np.full(len(years), np.nan))
        series = {"cpue": _cpue(years, catch, effort, stated, made_up, notes)} | series
        effort[years < changes.periods(config, "cpue")["cpue"][0]] = np.nan
    # A step in the catch is real if the effort shares it, or if a fleet is said to have stopped.
    if effort is None or steps.steps(series["cpue"], 2, 0):
        partial = np.isin(years, list(chain(*gaps.unreported(record.catch, config).values())))
        steps.check_level("catch", np.where(partial, np.nan, catch), years, record.origin, config)
    for index, values in series.items():
        steps.check_level(index, values, years, record.origin, config)
    notes += _change_notes(config, ["catch", *series])
    indices = tuple(_indices(record, years, series, notes))
    if not any(index.name == "cpue" for index in indices):
        effort = season = None
    config = with_confirmed(_with_index_settings(config, series, indices, notes), years, indices)
    covariates, outside = _covariates(record, years, notes)
    stock = Stock(
        name=config.settings.name or printable(name),
        settings=config.settings,
        years=years,
        catch=catch,
        indices=indices,
        effort=effort,
        season=season,
        inputs=inputs | config.inputs,
        origin=record.origin,
        covariates=covariates,
        covariates_outside=outside,
    )
    _check_enough(stock, record)
    notes += about_years("interim", years[np.isnan(catch)], catch=stock.interim_catch)
    if (
        np.isnan(catch[-1])
        and config.settings.risk.advice_year is None
        and stock.advice_year > years[-1]
    ):
        notes.append(message("reading.advice_year", year=int(years[-1])))
    if not indices:
        notes.append(message("reading.catch_only"))
    return replace(stock, notes=(*notes, *check_settings(stock, config)))


def _on(years: Years, series: ByYear) -> Floats:
    return np.array([series.get(year, math.nan) for year in years.tolist()], dtype=np.float64)


def _years(record: Record, notes: list[Message]) -> tuple[Years, range]:
    """Return the stock's years, and those of them that must have a catch.

    They run from the first catch to the last catch or index, within the year limits. Rows of no
    catch that come before anything was caught or measured say nothing, and are left out.
    """
    config, caught = record.config, gaps.totals(record.catch, record.config)
    inside = list(filter(config.settings.table.includes, record.years))
    if not inside:
        key = "last_year" if config.settings.table.first_year is None else "first_year"
        cause = message("misset.no_years", first=record.years[0], last=record.years[-1])
        raise config.refuse(["table", key], cause)
    seen = [year for year in inside if any(year in index for index in record.indices.values())]
    counted = seen if config.settings.is_wildlife else []
    if not caught and not counted:
        raise fault(Place(record.origin), "stock.empty_catch")
    measured = {*seen, *(y for effort in record.effort.values() for y in effort if effort[y] > 0)}
    begun = [year for year in caught if caught[year] > 0 or year in measured]
    first, last = min((begun or list(caught)) + counted), max([*caught, *seen])
    _check_no_stray_year(record, sorted(year for year in {*caught, *seen} if year >= first))
    notes.append(message("reading.years", first=first, last=last))
    notes += about_years("outside", set(record.years) - set(inside))
    inside = [y for y in inside if not any(y in values for values in record.covariates.values())]
    notes += about_years("before_catch", (year for year in inside if year < first))
    notes += about_years("after_data", (year for year in inside if year > last))
    return np.arange(first, last + 1, dtype=np.int64), range(first, max(caught, default=last) + 1)


def _check_no_stray_year(record: Record, years: list[int]) -> None:
    """Ask about a year that stands far from the others, as 2103 typed for 2013 does."""
    table, rows = record.config.settings.table, set(record.years)
    for at in {1, 2, len(years) - 2, len(years) - 1}.intersection(range(1, len(years))):
        before, after = years[:at], years[at:]
        absent = set(range(before[-1] + 1, after[0])) - rows
        strays, rest = sorted((after, before), key=len)
        if len(absent) < _SUSPECT_GAP or len(rest) < MIN_INDEX_YEARS:
            continue
        key, end = ("last_year", -1) if strays is after else ("first_year", 0)
        if getattr(table, key) != strays[end] and not (table.missing_catch and len(absent) < 20):
            raise record.config.ask(
                doubt("stray.ask", year=strays[end], first=rest[0], last=rest[-1]),
                Place(record.origin),
                offer("stray.correct"),
                offer("leave_out", {"table": {key: rest[end]}}, titles=strays, count=len(strays)),
                offer("stray.keep", {"table": {key: strays[end]}}),
            )


def _effort(record: Record, years: Years) -> tuple[Floats | None, Floats | None]:
    """Return the effort, and the length of the season if that is a factor of it."""
    factors = {title: _on(years, series) for title, series in record.effort.items()}
    if not factors:
        return None, None
    days = [t for t in factors if len(factors) > 1 and headers.kind_of(t) in (Kind.DAYS, Kind.YEAR)]
    return np.prod(list(factors.values()), axis=0), factors[days[0]] if days else None


def _index(record: Record, name: str, years: Years) -> Floats:
    values, config = _on(years, record.indices[name]), record.config
    values = steps.without_fillers(name, values, years, record.origin, config)
    return values * changes.factors(config, name, years)


def _cpue(
    years: Years,
    catch: Floats,
    effort: Floats,
    stated: Floats,
    made_up: list[int],
    notes: list[Message],
) -> Floats:
    """Return catch over effort, and where that is unknown the table's own CPUE in the same unit."""
    cpue = np.divide(catch, effort, out=np.full(len(years), np.nan), where=effort > 0)
    notes += about_years("closed", years[(effort == 0) & (catch == 0)])
    notes += about_years("no_effort", years[(effort == 0) & (catch > 0)])
    if (both := (stated > 0) & (cpue > 0)).any():
        lacking = np.isnan(cpue) & (effort != 0) & (stated > 0)
        cpue[lacking] = stated[lacking] / np.median(stated[both] / cpue[both])
        notes += [message("reading.same_cpue"), *about_years("stated_cpue", years[lacking])]
    unknown = years[np.isnan(effort) & np.isnan(cpue) & np.isfinite(catch)]
    notes += about_years("missing_effort", set(unknown.tolist()) - set(made_up))
    return cpue


def _change_notes(config: Config, names: list[str]) -> Iterator[Message]:
    for name in names:
        for year, how in changes.changed_in(config, name).items():
            if how != 1:
                key = "split" if how == "split" else "rescaled"
                yield message(f"reading.{key}", name=name, year=year, by=how, last=year - 1)


def _indices(
    record: Record, years: Years, series: dict[str, Floats], notes: list[Message]
) -> Iterator[Index]:
    """Yield each index, or each of the periods that the settings split it into."""
    for whole, every in series.items():
        errors = _on(years, record.errors.get(whole, {}))
        for name, (first, last) in changes.periods(record.config, whole).items():
            values = np.where((first <= years) & (years <= last), every, np.nan)
            seen, zero = values > 0, values == 0
            is_low = record.config.settings.of_index(name).zeros == "low"
            notes += about_years("zero_low" if is_low else "zero_index", years[zero], name=name)
            if not seen.any():
                notes.append(message("reading.no_values", name=name))
                continue
            has_se = bool(np.isfinite(errors[seen]).any())
            notes += about_years("missing_se", years[seen & np.isnan(errors) & has_se], name=name)
            se = np.where(seen, errors, np.nan) if has_se else None
            positive, timing = np.where(seen, values, np.nan), record.timings.get(whole)
            yield Index(name, positive, se, timing, zero if zero.any() else None)


def _with_index_settings(
    config: Config, series: dict[str, Floats], indices: tuple[Index, ...], notes: list[Message]
) -> Config:
    """Return the settings with each timing from the table, and what a split index hands down."""
    stated, by_name = config.given(), {index.name: index for index in indices}
    sections = stated.pop("index", {})
    for whole in series:
        shared = {key: item for key, item in sections.get(whole, {}).items() if key in _INHERITED}
        for name in (name for name in changes.periods(config, whole) if name in by_name):
            own, timing = shared | sections.get(name, {}), by_name[name].timing
            if timing is not None and "timing" not in own:
                own["timing"] = timing
                notes.append(message("reading.timing", name=name, timing=f"{timing:g}"))
            sections |= {name: own} if own else {}
    return config.holding(stated | {"index": sections} if sections else stated)


def _covariates(
    record: Record, years: Years, notes: list[Message]
) -> tuple[dict[str, Floats], dict[str, ByYear]]:
    """Return each covariate in the stock's years, and in those outside that its lag can reach."""
    inside, outside, settings = {}, {}, record.config.settings
    for name, values in record.covariates.items():
        lag, last = settings.covariate[name].lag, settings.table.last_year or math.inf
        acting = _on(years - lag, values)
        known = acting[np.isfinite(acting)]
        if len(known) < MIN_INDEX_YEARS or not np.ptp(known) or abs(known).max() > limits.LARGEST:
            cause = message("misset.idle_covariate", lag=lag, count=MIN_INDEX_YEARS)
            raise record.config.refuse(["covariate", name], cause)
        notes += about_years("missing_covariate", (years - lag)[np.isnan(acting)], name=name)
        inside[name] = _on(years, values)
        outside[name] = {
            year: value
            for year, value in sorted(values.items())
            if years[0] - lag <= year < years[0] or years[-1] < year <= last
        }
    return inside, outside


def _check_enough(stock: Stock, record: Record) -> None:
    place, table = Place(stock.origin), stock.settings.table
    if stock.settings.is_wildlife and stock.indices:
        return  # One count gives the size of a herd, even if none was ever taken.
    if not np.nansum(stock.catch) > 0:
        raise fault(place, "stock.never_fished")
    count = stock.index_years if record.has_abundance and stock.indices else 0
    if (count if record.has_abundance else stock.catch_years) < MIN_INDEX_YEARS:
        is_limited = table.first_year is not None or table.last_year is not None
        key = "few_indices_within" if is_limited else "few_indices"
        key, count = (key, count) if record.has_abundance else ("few_catches", stock.catch_years)
        raise NoIndexError(
            message(f"faults.stock.{key}", count=count, least=MIN_INDEX_YEARS), place
        )
