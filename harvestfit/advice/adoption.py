"""When the stopgap, or a named rule, was adopted. Its rate is set once, from the data of that year.

The closed loop tests the rule in that form. Setting the rate anew from catches that the rule
itself had cut would cut them again each year.
"""

from dataclasses import replace
from itertools import takewhile

import numpy as np

from harvestfit.stock import EarlierAdvice, Index, Stock


def as_adopted(stock: Stock, index: str | None = None) -> Stock:
    """Return the stock as it was known when its rule was adopted, or as it is if that is now.

    The values are today's, so a correction or a new unit carries through. A rule is adopted
    anew when it has none of the indices that run today, or of ``index`` if that is named.
    """
    running = [each.name for each in stock.running_indices if index in (None, each.name)]
    for given in followed(stock):
        if given.series_ends.get("catch", given.last_year) >= stock.years[0]:
            then = _as_known(stock, given, running)
            if then.running_indices or (not running and given.rule == "no_index"):
                return then
    return stock


def followed(stock: Stock) -> list[EarlierAdvice]:
    """Return the unbroken run of years under the user's named rule, or else under a stopgap."""
    settings, year = stock.settings, stock.advice_year
    since, name = settings.advice.stopgap_since, settings.named_rule and settings.advice_rule

    def counts(given: EarlierAdvice) -> bool:
        return since is not None or (given.rule == name if name else given.kind == "stopgap")

    earlier = [given for given in stock.earlier if (since or 0) <= given.year < year]
    run = list(takewhile(counts, reversed(earlier)))[::-1]
    if since is not None and since < year and since not in [given.year for given in run]:
        last_year = int(stock.years[-1]) - (year - since)
        run.insert(0, EarlierAdvice(since, np.nan, "stopgap", "no_index", last_year, {}, None))
    return run


def _as_known(stock: Stock, given: EarlierAdvice, indices: list[str]) -> Stock:
    """Return the stock with each series cut where it ended then, and only these indices."""
    then = stock.until(given.last_year)

    def known(name: str) -> np.ndarray:
        return then.years <= given.series_ends.get(name, given.last_year)

    def cut(index: Index) -> Index:
        zero = None if index.zero is None else index.zero & known(index.name)
        return replace(index, values=np.where(known(index.name), index.values, np.nan), zero=zero)

    kept = (cut(index) for index in then.indices if index.name in indices)
    facts = {"advice_year": given.year, "last_advice": given.stated_last_advice}
    risk = stock.settings.risk.model_copy(update=facts)
    return replace(
        then,
        settings=stock.settings.model_copy(update={"risk": risk}),
        catch=np.where(known("catch"), then.catch, np.nan),
        indices=tuple(index for index in kept if index.seen.any()),
    )
