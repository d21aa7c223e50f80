"""From seasons, quarters or months to years. Series that are yearly already pass through."""

import math
import statistics
from collections import Counter
from dataclasses import replace

import numpy as np

from harvestfit.errors import Place
from harvestfit.ingest import gaps, headers, words
from harvestfit.ingest.asking import doubt
from harvestfit.ingest.columns import Column, Values
from harvestfit.ingest.config import Config
from harvestfit.ingest.gaps import ByYear
from harvestfit.ingest.notes import about_years
from harvestfit.ingest.roles.evidence import added, yearly_sums
from harvestfit.text import Message, message
from harvestfit.text.numbers import spans

_Named = dict[str, Column]
_MOST_OF_A_YEAR = 0.6


def _slot(time: float, parts: int = 12) -> int:
    """Return the month, or other part of the year, that a time falls in, counting from 0."""
    return int(time % 1 * parts + 0.01)


def _grouped(values: Values) -> dict[int, list[float]]:
    by_year: dict[int, list[float]] = {}
    for time, value in values.items():
        by_year.setdefault(int(time), []).append(value)
    return by_year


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


def surveys_apart(indices: _Named, errors: _Named, notes: list[Message]) -> tuple[_Named, _Named]:
    """Return the indices and errors, with one for each season of a survey that has up to four."""
    apart, errors = {}, dict(errors)
    for name, column in indices.items():
        years = {int(time) for time in column.filled}
        surveys = {(int(time), _slot(time, 4)) for time in column.filled}
        if not len(years) < len(surveys) == len(column.filled) or headers.says(name, words.CPUE):
            apart[name] = column
            continue
        quarters, error = sorted({quarter for _, quarter in surveys}), errors.pop(name, None)
        for number, quarter in enumerate(quarters, 1):
            apart[f"{name}_{number}"] = _in_quarter(column, quarter)
            if error is not None:
                errors[f"{name}_{number}"] = _in_quarter(error, quarter)
        notes.append(message("reading.surveys_apart", name=name, count=len(quarters)))
    return apart, errors


def _in_quarter(column: Column, quarter: int) -> Column:
    own = {time: cell for time, cell in column.filled.items() if _slot(time, 4) == quarter}
    return replace(column, computed=own)


def index_means(name: str, values: Values, effort: Values | None, notes: list[Message]) -> ByYear:
    """Return an index's mean in each year, weighted by effort if there is any.

    Otherwise a year is set against the usual level of the parts that it has, so that a year which
    lacks the poor season does not look like a good one.
    """
    if len(values) == len(plain := means(values)):
        return plain
    notes.append(message("reading.averaged", name=name))
    if effort is not None:
        weights = {time: effort[time] for time in values if time in effort}
        weighted = yearly_sums({time: values[time] * weight for time, weight in weights.items()})
        return plain | {
            y: weighted[y] / total for y, total in yearly_sums(weights).items() if total > 0
        }
    by_slot: dict[int, list[float]] = {}
    for time, value in values.items():
        by_slot.setdefault(_slot(time), []).append(value)
    usual = {slot: statistics.fmean(parts) for slot, parts in by_slot.items()}
    expected, level = means({t: usual[_slot(t)] for t in values}), statistics.fmean(usual.values())
    return {year: mean and mean * level / expected[year] for year, mean in plain.items()}


def totals(
    catch: dict[str, Values],
    effort: dict[str, Values],
    place: Place,
    config: Config,
    notes: list[Message],
) -> tuple[dict[str, ByYear], dict[str, ByYear], Config]:
    """Return catch and effort by year, and the settings that are left to apply to those.

    A year that lacks a part is never taken for a whole one unawares.
    """
    caught, by_year = added(list(catch.values())), {t: yearly_sums(v) for t, v in catch.items()}
    if all(len(series) == len(_grouped(series)) for series in (caught, *effort.values())):
        return by_year, {title: yearly_sums(values) for title, values in effort.items()}, config
    notes.append(message("reading.summed"))
    cut_short, lacking = _lacking(caught, config)
    dropped = [year for year in cut_short if not _outruns(year, yearly_sums(caught), config)]
    notes += about_years("part_year", dropped) + about_years("part_kept", {*cut_short} - {*dropped})
    by_year = {t: {y: v for y, v in own.items() if y not in dropped} for t, own in by_year.items()}
    unknown, how = set(cut_short), config.settings.table.missing_catch
    if lacking and how is None:
        cause = doubt("gap.part", years=spans([year for year, _ in lacking]))
        raise config.ask(cause, place, *gaps.ways_to_fill("zero", "interpolate"))
    for year, slot in lacking if how == "interpolate" else ():
        same_part = yearly_sums(
            {time: value for time, value in caught.items() if _slot(time) == slot}
        )
        largest = max(by_year.values(), key=lambda own: own.get(year, -1))
        largest[year] += float(np.interp(year, list(same_part), list(same_part.values())))
        unknown.add(year)
    notes += about_years(f"filled_{how}", (year for year, _ in lacking))
    if lacking and not gaps.lacks_any(by_year, config):
        stated = config.given()
        del stated["table"]["missing_catch"]
        config = config.holding(stated)
    if not effort:
        return by_year, {}, config
    spent = product(effort)
    unknown |= {int(time) for time, value in caught.items() if value > 0 and time not in spent}
    return (
        by_year,
        {"effort": {y: v for y, v in yearly_sums(spent).items() if y not in unknown}},
        config,
    )


def _lacking(caught: Values, config: Config) -> tuple[list[int], list[tuple[int, int]]]:
    """Return the years at either end that are cut short, and the parts missing in between."""
    have = {(int(time), _slot(time)) for time in caught}
    years = sorted({year for year, _ in have} - _given_whole(caught))
    counts = Counter(slot for year, slot in have if year in years)
    usual = [slot for slot, count in counts.items() if 2 * count > len(years)]
    lacking = sorted({(year, slot) for year in years for slot in usual} - have)
    first, last = min(have, default=(0, 0)), max(have, default=(0, 0))
    cut_short = sorted({part[0] for part in lacking if not first < part < last})
    used = config.settings.table.includes
    return cut_short, [part for part in lacking if part[0] not in cut_short and used(part[0])]


def _given_whole(caught: Values) -> set[int]:
    """Return the years that have one row for all of the year, among others that are in parts.

    Such a row has the time of a first part, but stands beside others like it or is far too large.
    """
    sums = yearly_sums(caught)
    single = {y for y, parts in _grouped(caught).items() if len(parts) == 1 and y in caught}

    def is_whole(year: int) -> bool:
        around = [sums[other] for other in (year - 1, year + 1) if other in sums]
        is_large = bool(around) and sums[year] > _MOST_OF_A_YEAR * min(around)
        return is_large or bool(single & {year - 1, year + 1})

    return set(filter(is_whole, single))


def _outruns(year: int, sums: ByYear, config: Config) -> bool:
    """Say whether a last year in progress has already landed more than would be assumed for it."""
    risk = config.settings.risk
    if year != max(sums) or risk.advice_year == year or not config.settings.table.includes(year):
        return False
    if risk.interim_catches and risk.interim_catches[0] < sums[year]:
        cause = message("misset.under_landed", year=year, landed=sums[year])
        raise config.refuse(["risk", "interim_catch"], cause)
    return not risk.interim_catches and sums[year] > sums.get(year - 1, math.inf)
