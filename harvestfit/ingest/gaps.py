"""Catches that are missing: a year inside the series, or one fleet's part of a year."""

from collections.abc import Iterable, Mapping

import numpy as np

from harvestfit.errors import Choice, Place
from harvestfit.ingest.asking import doubt, offer
from harvestfit.ingest.cells import shown
from harvestfit.ingest.config import Config
from harvestfit.ingest.notes import about_years
from harvestfit.text import Message, message
from harvestfit.text.numbers import spans

ByYear = dict[int, float]
_SHARE_THAT_MATTERS = 0.1


def ways_to_fill(*keys: str) -> list[Choice]:
    """Return the choices for a missing catch, ``"interpolate"`` or ``"zero"`` as given."""
    fills = [offer(f"gap.{how}", {"table": {"missing_catch": how}}) for how in keys]
    return [*fills, offer("gap.fill")]


def _between(series: ByYear, years: Iterable[int]) -> ByYear:
    """Return a series in other years: along straight lines, and level beyond its ends."""
    known = sorted(series)
    return {y: float(np.interp(y, known, [series[year] for year in known])) for y in years}


def totals(catch: Mapping[str, ByYear], config: Config) -> ByYear:
    """Return the sum of the catches that each year in use has."""
    parts = list(catch.values())
    years = sorted(filter(config.settings.table.includes, set().union(*parts)))
    return {year: sum([part.get(year, 0.0) for part in parts]) for year in years}


def unreported(catch: Mapping[str, ByYear], config: Config) -> dict[str, list[int]]:
    """Return the years that each catch lacks, where its share of the years around is not small."""
    if len(catch) < 2:
        return {}
    total, lacking = totals(catch, config), {}
    for title, part in catch.items():
        shares = {year: part[year] / total[year] for year in total if year in part and total[year]}
        around = _between(shares, total.keys() - part.keys()) if shares else {}
        lacking[title] = sorted(y for y, share in around.items() if share > _SHARE_THAT_MATTERS)
    return {title: years for title, years in lacking.items() if years}


def lacks_any(catch: Mapping[str, ByYear], config: Config) -> bool:
    """Say whether ``missing_catch`` has anything to fill."""
    years = list(totals(catch, config))
    return bool(years and years[-1] - years[0] >= len(years)) or bool(unreported(catch, config))


def completed(
    catch: Mapping[str, ByYear], years: range, place: Place, config: Config, notes: list[Message]
) -> tuple[ByYear, list[int]]:
    """Return the whole catch of each of these years, and the years in which it was made up."""
    total, lacking = totals(catch, config), unreported(catch, config)
    gaps, how = [year for year in years if year not in total], config.settings.table.missing_catch
    if how is None or (how == "interpolate" and not total):
        _ask(total, gaps, lacking, place, config)
    elif not gaps and not lacking and not config.inherits("table", "missing_catch"):
        raise config.refuse(["table", "missing_catch"], message("misset.nothing_missing"))
    holes = sorted(set().union(*lacking.values()))
    small = [y for y in total if y not in holes and any(y not in part for part in catch.values())]
    notes += about_years("partial_catch", small) + about_years(f"filled_{how}", gaps + holes)
    if how != "interpolate":
        return total | dict.fromkeys(gaps, 0.0), gaps
    for title, absent in lacking.items():
        for year, value in _between(catch[title], absent).items():
            total[year] += value
    return total | _between(total, gaps), gaps + holes


def _ask(
    total: ByYear, gaps: list[int], lacking: dict[str, list[int]], place: Place, config: Config
) -> None:
    if gaps and not total:
        raise config.ask(doubt("gap.no_bag"), place, *ways_to_fill("zero"))
    if gaps and gaps[0] < (first := min(total)):
        since = offer("change.since", {"table": {"first_year": first}}, year=first)
        raise config.ask(doubt("gap.early_counts", year=first), place, *ways_to_fill("zero"), since)
    if gaps:
        cause = doubt("gap.years", years=spans(gaps))
        raise config.ask(cause, place, *ways_to_fill("interpolate", "zero"))
    for title, absent in lacking.items():
        is_early = all(year < min(total.keys() - set(absent)) for year in absent)
        choices = ways_to_fill(*(("zero", "interpolate") if is_early else ("interpolate", "zero")))
        if absent == list(total)[-len(absent) :]:
            last = absent[0] - 1
            choices.append(offer("gap.until", {"table": {"last_year": last}}, year=last))
        raise config.ask(
            doubt("gap.fleet", title=shown(title), years=spans(absent)), place, *choices
        )
