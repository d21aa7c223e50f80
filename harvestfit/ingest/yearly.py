"""From seasons, quarters or months to years. Series that are yearly already pass through."""

import math
import statistics
from collections import Counter
from dataclasses import replace

import numpy as np

from harvestfit.errors import InputError
from harvestfit.ingest import headers, words
from harvestfit.ingest.columns import Column, Values
from harvestfit.ingest.config import Config
from harvestfit.ingest.roles import Roles
from harvestfit.ingest.roles.evidence import added
from harvestfit.text import Message, message
from harvestfit.text.numbers import spans

ByYear = dict[int, float]


def _slot(time: float, parts: int = 12) -> int:
    """Return the month, or other part of the year, that a time falls in, counting from 0."""
    return int(time % 1 * parts + 0.01)


def _grouped(values: Values) -> dict[int, list[float]]:
    by_year: dict[int, list[float]] = {}
    for time, value in values.items():
        by_year.setdefault(int(time), []).append(value)
    return by_year


def _sums(values: Values) -> ByYear:
    return {year: math.fsum(parts) for year, parts in _grouped(values).items()}


def means(values: Values) -> ByYear:
    return {year: statistics.fmean(parts) for year, parts in _grouped(values).items()}


def product(factors: dict[str, Values]) -> Values:
    series = list(factors.values())
    return {t: math.prod(f[t] for f in series) for t in set(series[0]).intersection(*series)}


def timing(index: Column) -> float | None:
    """Return the share of its year at which an index is taken, on average, if the table says."""
    if index.timing is not None:
        return round(index.timing, 3)
    shares = [time % 1 for time in index.filled]
    is_once_a_year = len(shares) == len({int(time) for time in index.filled})
    return round(statistics.fmean(shares), 3) if index.timed and shares and is_once_a_year else None


def with_surveys_apart(roles: Roles, notes: list[Message]) -> Roles:
    """Make an index of each season of a survey that is taken up to four times a year."""
    indices, errors = {}, dict(roles.errors)
    for name, column in roles.indices.items():
        years = {int(time) for time in column.filled}
        surveys = {(int(time), _slot(time, 4)) for time in column.filled}
        is_split = len(years) < len(surveys) == len(column.filled)
        if not is_split or headers.says(name, words.CPUE):
            indices[name] = column
            continue
        quarters, error = sorted({quarter for _, quarter in surveys}), errors.pop(name, None)
        for number, quarter in enumerate(quarters, 1):
            indices[f"{name}_{number}"] = _in_quarter(column, quarter)
            if error is not None:
                errors[f"{name}_{number}"] = _in_quarter(error, quarter)
        notes.append(message("reading.surveys_apart", name=name, count=len(quarters)))
    return replace(roles, indices=indices, errors=errors)


def _in_quarter(column: Column, quarter: int) -> Column:
    return replace(
        column, computed={t: c for t, c in column.filled.items() if _slot(t, 4) == quarter}
    )


def index_means(name: str, values: Values, effort: Values | None, notes: list[Message]) -> ByYear:
    """Average an index over each year, by effort if there is any.

    Otherwise a year is set against the usual level of the parts that it has, so that a year which
    lacks the poor season does not look like a good one.
    """
    if len(values) == len(plain := means(values)):
        return plain
    notes.append(message("reading.averaged", name=name))
    if effort is not None:
        weights = {time: effort[time] for time in values if time in effort}
        weighted = _sums({time: values[time] * weight for time, weight in weights.items()})
        return plain | {y: weighted[y] / total for y, total in _sums(weights).items() if total > 0}
    by_slot: dict[int, list[float]] = {}
    for time, value in values.items():
        by_slot.setdefault(_slot(time), []).append(value)
    usual = {slot: statistics.fmean(parts) for slot, parts in by_slot.items()}
    expected, level = means({t: usual[_slot(t)] for t in values}), statistics.fmean(usual.values())
    return {year: mean and mean * level / expected[year] for year, mean in plain.items()}


def totals(
    catch: dict[str, Values],
    effort: dict[str, Values],
    origin: str,
    config: Config,
    notes: list[Message],
) -> tuple[dict[str, ByYear], dict[str, ByYear], Config]:
    """Add up catch and effort by year. A year that lacks a part is never taken for a whole one."""
    caught = added(list(catch.values()))
    if all(len(series) == len(_grouped(series)) for series in (caught, *effort.values())):
        return (
            {t: _sums(v) for t, v in catch.items()},
            {t: _sums(v) for t, v in effort.items()},
            config,
        )
    notes.append(message("reading.summed"))
    cut_short, gaps = _lacking(caught, config)
    if cut_short:
        notes.append(message("reading.part_year", years=spans(cut_short)))
    whole = {year: total for year, total in _sums(caught).items() if year not in cut_short}
    if gaps:
        config = _fill(whole, caught, gaps, origin, config, notes)
    if not effort:
        return {"catch": whole}, {}, config
    spent = product(effort)
    unknown = {int(time) for time, value in caught.items() if value > 0 and time not in spent}
    unknown |= {*cut_short, *(year for year, _ in gaps if whole[year] != _sums(caught)[year])}
    by_year = {year: total for year, total in _sums(spent).items() if year not in unknown}
    return {"catch": whole}, {"effort": by_year}, config


def _lacking(caught: Values, config: Config) -> tuple[list[int], list[tuple[int, int]]]:
    """Return the years at either end that are cut short, and the parts missing in between."""
    have = {(int(time), _slot(time)) for time in caught}
    years = sorted({year for year, _ in have})
    usual = [slot for slot, n in Counter(slot for _, slot in have).items() if 2 * n > len(years)]
    lacking = sorted({(year, slot) for year in years for slot in usual} - have)
    cut_short = sorted({part[0] for part in lacking if not min(have) < part < max(have)})
    used = config.settings.table.includes
    return cut_short, [part for part in lacking if part[0] not in cut_short and used(part[0])]


def _fill(
    whole: ByYear,
    caught: Values,
    gaps: list[tuple[int, int]],
    origin: str,
    config: Config,
    notes: list[Message],
) -> Config:
    """Fill the missing parts as the settings ask. Return the settings that are left to apply."""
    how, years = config.settings.table.missing_catch, spans([year for year, _ in gaps])
    if how is None:
        raise InputError(
            f"{origin}: the catch is missing for a part of {', '.join(years)}. Fill it in; or, if "
            f"nothing was caught, {config.advise('table', missing_catch='zero')} "
            '(or "interpolate", to take it from the same part of the years around).'
        )
    for year, slot in gaps if how == "interpolate" else ():
        same_part = _sums({t: caught[t] for t in sorted(caught) if _slot(t) == slot})
        whole[year] += float(np.interp(year, list(same_part), list(same_part.values())))
    notes.append(message(f"reading.filled_{how}", years=years))
    stated = config.given()
    if max(whole) - min(whole) < len(whole):  # No whole year is missing.
        del stated["table"]["missing_catch"]
    return config.holding(stated)
