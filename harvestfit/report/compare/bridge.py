"""Why the catch changed: a bridge from the old figure to the new, one cause at a time.

1. ``settings``: the old data are assessed again with the new settings and release.
2. ``revision``: the new data are used too, with the stock as they put it in the old advice year.
3. ``stock``: the stock moves on to the new advice year.

Each part is the difference between two neighbouring catches, so the parts add up exactly. The
steps leave out any cap on the catch, which is a part of its own. If either result is unfit, they
follow the stopgap's rule, and ``basis`` holds the move between that rule and the catch given.
"""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from harvestfit.arrays import rounded
from harvestfit.errors import InputError
from harvestfit.results import Stored
from harvestfit.settings import Settings
from harvestfit.stock import Stock

_YEARLY = ("advice_year", "last_advice", "interim_catch")
"""The ``[risk]`` settings that are facts of one year's assessment, and no choice of method."""
_NOT_METHOD = {"name", "unit", "source", "language", "columns", "table", "economics", "rules"}
"""The settings that cannot move the catch, or that move it only by changing the data."""


def _method(settings: Settings) -> dict[str, Any]:
    left_out = dict.fromkeys(_NOT_METHOD, True)
    return settings.model_dump(exclude={"risk": set(_YEARLY), **left_out})


def _in_year_of(old: Stock, settings: Settings) -> Settings:
    """Return these settings with the yearly facts of the old assessment."""
    facts = {name: getattr(old.settings.risk, name) for name in _YEARLY}
    return settings.model_copy(update={"risk": settings.risk.model_copy(update=facts)})


@dataclass(frozen=True)
class _Pair:
    old: Stored
    new: Stored

    def same_method(self) -> bool:
        old, new = (
            (each.provenance.versions.get("harvestfit"), _method(each.stock.settings))
            for each in (self.old, self.new)
        )
        return old == new

    @property
    def old_data_new_settings(self) -> Stock:
        old = self.old.stock
        settings = _in_year_of(old, self.new.stock.settings)
        kept = {name: x for name, x in old.covariates.items() if name in settings.covariate}
        return replace(old, settings=settings, covariates=kept)


def _advice_steps(pair: _Pair) -> list[float | None]:
    """Return the model rule's catch before the steps and after each. One may be unknown."""
    from harvestfit.advice.rules.model import advised_catch

    old, new = pair.old.summary, pair.new.summary
    first, last = (
        side.catch if side.uncapped is None else side.uncapped
        for side in (old.advice, new.advice)
        if side is not None
    )
    rule, hindsight = pair.new.stock.settings.risk.rule, last
    if old.status.year != new.status.year and new.status.B.q50:
        # Every draw is scaled alike. Taking the draws of the old year itself would pass off their
        # narrower spread, which raises a cautious percentile, as a change in the stock.
        now = pair.new.start
        scale = _median_biomass(pair.new, old.status.year) / new.status.B.q50
        then = replace(now, depletion=now.depletion * scale)
        hindsight = last + advised_catch(then, rule) - advised_catch(now, rule)
    return [first, first if pair.same_method() else _advised_again(pair), hindsight, last]


def _median_biomass(stored: Stored, year: int) -> float:
    from harvestfit.risk.interim import state_in

    if year in stored.years:
        return float(stored.trajectory["B"][3, stored.years.index(year)])
    return float(np.median(state_in(stored.fit, year).biomass))


def _advised_again(pair: _Pair) -> float | None:
    """Return what the old data give under the new settings, if one fit can tell."""
    from harvestfit.advice.rules.model import advised_catch
    from harvestfit.inference.fitting import fit_stock
    from harvestfit.ingest.config import Config
    from harvestfit.ingest.crosscheck_model import check_model
    from harvestfit.risk.interim import advice_start
    from harvestfit.seeds import one_thread

    stock = pair.old_data_new_settings
    settings = stock.settings
    if settings.has_scenarios or settings.covariate.keys() - stock.covariates.keys():
        return None
    try:
        check_model(stock, Config(settings))
        with one_thread():
            start = advice_start(fit_stock(stock))
    except InputError:
        return None
    return advised_catch(start, settings.risk.rule)


def _stopgap_steps(pair: _Pair) -> list[float | None]:
    """Return the catch of the stopgap's rule before the steps and after each."""
    from harvestfit.advice.stopgap import stopgap_catch

    def own(stored: Stored) -> float:
        given = stored.summary.stopgap
        return given.catch if given and given.rule != "closure" else stopgap_catch(stored.stock)

    first, restated = own(pair.old), pair.old_data_new_settings
    revised = replace(pair.new.stock.until(pair.old.years[-1]), settings=restated.settings)
    again = first if pair.same_method() else stopgap_catch(restated)
    return [first, again, stopgap_catch(revised), own(pair.new)]


def bridge(old: Stored, new: Stored, same_data: bool) -> dict[str, Any] | None:
    """Return the two catches and the parts of their difference, or ``None`` if there is none."""
    before, after = (each.summary.advice or each.summary.stopgap for each in (old, new))
    if before is None or after is None:
        return None
    pair, total = _Pair(old, new), after.catch - before.catch
    modelled = None not in (old.summary.advice, new.summary.advice)
    parts = dict.fromkeys(("settings", "revision", "stock"), 0.0)
    if same_data:
        parts["settings"] = total
    elif old.years[-1] < new.years[0] or not (old.stock.has_table and new.stock.has_table):
        return None
    else:
        try:
            steps = (_advice_steps if modelled else _stopgap_steps)(pair)
        except InputError:  # The new result was kept without the draws that the steps need.
            return None
        catches = [catch for catch in steps if catch is not None]
        names = [*parts] if None not in steps else ["settings_and_revision", "stock"]
        parts = dict(zip(names, (b - a for a, b in pairwise(catches)), strict=True))
        if (before.catch, after.catch) != (catches[0], catches[-1]):
            parts["cap" if modelled else "basis"] = total - (catches[-1] - catches[0])
    kinds = ["advice" if each.summary.advice else "stopgap" for each in (old, new)]
    return dict(
        rounded(
            {
                "old": {"kind": kinds[0], "year": before.year, "catch": before.catch},
                "new": {"kind": kinds[1], "year": after.year, "catch": after.catch},
                "change": total,
                "parts": parts,
            }
        )
    )
