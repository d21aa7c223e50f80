"""Why the catch changed: a bridge from the old figure to the new, one cause at a time.

1. ``settings``: the old data are assessed again with the new settings and release.
2. ``revision``: the new data are used too, with the stock as they put it in the old advice year.
3. ``stock``: the stock moves on to the new advice year.

Each part is the difference between two neighbouring catches, so the parts add up exactly. The
steps leave out any cap on the catch, which is a part of its own. If either catch is not the
model's, they follow the stopgap or the named rule, and ``basis`` holds the move between that rule
and the catch given.
"""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from harvestfit.arrays import rounded
from harvestfit.errors import InputError
from harvestfit.results import Stored
from harvestfit.settings import Settings
from harvestfit.settings.stages import WITHHELD
from harvestfit.stock import Stock

_YEARLY = {
    "risk": {"advice_year", "last_advice", "interim_catch"},
    "advice": {"past", "stopgap_since"},
}
"""The settings that are facts of one year's assessment, and no choice of method."""
_NOT_METHOD = {*WITHHELD["risk"], "columns", "table", "economics", "rules"}
"""The settings that cannot move the catch, or that move it only by changing the data."""


def _method(stored: Stored) -> object:
    """Return the code, and the settings that are a choice of method."""
    record, settings = stored.provenance, stored.stock.settings
    left_out: Any = _YEARLY | dict.fromkeys(_NOT_METHOD, True)
    code = record.code or record.versions.get("harvestfit")
    return code, settings.model_dump(exclude=left_out), settings.named_rule


def _in_year_of(old: Stock, settings: Settings) -> Settings:
    """Return these settings with the yearly facts of the old assessment."""
    sections = {
        section: getattr(settings, section).model_copy(
            update={name: getattr(getattr(old.settings, section), name) for name in names}
        )
        for section, names in _YEARLY.items()
    }
    return settings.model_copy(update=sections)


@dataclass(frozen=True)
class _Pair:
    old: Stored
    new: Stored

    def same_method(self) -> bool:
        return _method(self.old) == _method(self.new)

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
    assert old.advice and new.advice
    first, last = (_uncapped(dict(side)) for side in (old.advice, new.advice))
    rule = pair.new.stock.settings.risk.rule.model_copy(update=new.advice.settings)
    hindsight = last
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


def _uncapped(advice: dict[str, Any]) -> float:
    return float(advice["catch"] if advice.get("uncapped") is None else advice["uncapped"])


def _advised_again(pair: _Pair) -> float | None:
    """Return what the old data give under the new settings, if one fit can tell."""
    from harvestfit.advice.outlook import look_ahead
    from harvestfit.inference.fitting import fit_stock
    from harvestfit.ingest.config import Config
    from harvestfit.ingest.crosscheck import check_settings
    from harvestfit.seeds import one_thread

    stock = pair.old_data_new_settings
    settings = stock.settings
    if settings.has_scenarios or settings.covariate.keys() - stock.covariates.keys():
        return None
    try:
        check_settings(stock, Config(settings))
        with one_thread():
            return _uncapped(look_ahead(fit_stock(stock), {"level": "fit"}).sections["advice"])
    except InputError:
        return None


def _by_rule(stock: Stock) -> float | None:
    """Return the catch of the user's named rule if it needs no model, and else the stopgap's."""
    from harvestfit.advice.rules import rule_of
    from harvestfit.advice.stopgap import stopgap_catch

    own = stock.settings.named_rule
    if own is None or own.kind == "model":
        return stopgap_catch(stock)
    running = [index.name for index in stock.running_indices if own.index in (None, index.name)]
    return rule_of(stock, own).advice(stock)["catch"] if running or own.catch else None


def _rule_steps(pair: _Pair) -> list[float | None]:
    """Return the catch of the rule that needs no model, before the steps and after each."""

    def own(stored: Stored) -> float | None:
        given = stored.summary.stopgap
        return given.catch if given and given.rule != "closure" else _by_rule(stored.stock)

    first, restated = own(pair.old), pair.old_data_new_settings
    revised = replace(pair.new.stock.until(pair.old.years[-1]), settings=restated.settings)
    again = first if pair.same_method() else _by_rule(restated)
    return [first, again, _by_rule(revised), own(pair.new)]


def bridge(old: Stored, new: Stored, same_data: bool) -> dict[str, Any] | None:
    """Return the two catches and the parts of their difference, or ``None`` if there is none."""
    before, after = (each.summary.advice or each.summary.stopgap for each in (old, new))
    if before is None or after is None or before.catch is None or after.catch is None:
        return None
    pair, total = _Pair(old, new), after.catch - before.catch
    modelled = all(
        x.summary.advice and x.summary.advice.kind in (None, "model") for x in (old, new)
    )
    parts = dict.fromkeys(("settings", "revision", "stock"), 0.0)
    if same_data:
        parts["settings"] = total
    elif old.years[-1] < new.years[0] or not (old.stock.has_table and new.stock.has_table):
        return None
    else:
        try:
            steps = (_advice_steps if modelled else _rule_steps)(pair)
        except InputError:  # The new result was kept without the draws that the steps need.
            return None
        if None in (steps[0], *steps[2:]):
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
                "method": "model" if modelled else "rule",
                "change": total,
                "parts": parts,
            }
        )
    )
