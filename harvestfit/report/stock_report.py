"""One stock's results, and the phrases in which every part of its report gives them."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from harvestfit.arrays import LEVELS, Floats, evenly_spaced, or_infinite
from harvestfit.errors import InputError
from harvestfit.inference.fit import Fit
from harvestfit.report.digits import supported
from harvestfit.report.document import Cell
from harvestfit.results import Stored
from harvestfit.results.schema import Quantiles, Summary
from harvestfit.results.schema.advice import RuleRow
from harvestfit.results.schema.fits import Estimates
from harvestfit.results.schema.risk import OptionRow
from harvestfit.stock import Index, Stock
from harvestfit.text import chance, numbers, say

_MOST_INDICES = 8
Item = TypeVar("Item")


def limits(quantiles: Quantiles) -> tuple[float, float, float]:
    """Return the lower 95% limit, the median and the upper limit. The unbounded is infinite."""
    low, middle, high = (or_infinite(quantiles[level]) for level in ("q025", "q50", "q975"))
    return low, middle, high


def table_of(columns: Iterable[Quantiles | None]) -> Floats:
    """Return a (quantile, column) array: infinite where unbounded, and NaN where missing."""
    rows = [[or_infinite(q[level]) if q else math.nan for level in LEVELS] for q in columns]
    return np.array(rows, dtype=float).T


def spread_out(items: Sequence[Item], most: int) -> list[Item]:
    """Return at most so many of the items, evenly spaced, with the first and the last.

    >>> spread_out(range(9), 3)
    [0, 4, 8]
    """
    return [items[at] for at in evenly_spaced(len(items), most).tolist()]


@dataclass(frozen=True, eq=False)
class StockReport:
    stored: Stored

    @property
    def summary(self) -> Summary:
        return self.stored.summary

    @property
    def stock(self) -> Stock:
        return self.stored.stock

    @cached_property
    def peak(self) -> float:
        """Bmsy as a share of K."""
        return float(np.median(self.stored.start.dynamics.msy_depletion))

    @property
    def fitted_indices(self) -> list[Index]:
        names = {row.index for row in self.summary.indices}
        return [index for index in self.stock.indices if index.name in names]

    @property
    def shown_indices(self) -> list[Index]:
        """The fitted indices that the figures have room for: the longest, in the table's order."""
        longest = sorted(self.fitted_indices, key=lambda index: -index.seen.sum())[:_MOST_INDICES]
        return [index for index in self.stock.indices if index in longest]

    @property
    def language(self) -> str:
        return self.stock.settings.language

    @property
    def unit(self) -> str:
        return self.stock.settings.unit or say(self.language, "report.no_unit")

    @property
    def unfit(self) -> bool:
        return bool(self.summary.verdict.level == "unfit")

    @property
    def collapsed(self) -> bool:
        return bool(self.summary.status.p_collapsed > 0.5)

    @property
    def harm(self) -> str:
        """The risk to lead with. A stock that has collapsed has only extinction left to fear."""
        return "p_extinct" if self.collapsed else "p_collapse"

    @property
    def mark(self) -> str:
        """The warning that goes with every number of an unfit stock."""
        return self.say("report.illustration") if self.unfit else ""

    @property
    def horizons(self) -> list[int]:
        return list(self.summary.thresholds.horizons)

    @cached_property
    def options(self) -> dict[str, OptionRow]:
        return {option.name: option for option in self.summary.options}

    @property
    def model_only(self) -> Estimates | None:
        """The estimates without the model's error, if it was added."""
        return self.summary.estimates_model_only if self.summary.model.error else None

    @cached_property
    def fit(self) -> Fit | None:
        """The fit without the model's error. Release 0.1 did not store it."""
        try:
            return self.stored.fit.model_only
        except InputError:
            return None

    @cached_property
    def own_trajectory(self) -> dict[str, Floats]:
        """The trajectory without the model's error, as the checks see it."""
        return self.fit.trajectory if self.fit and self.model_only else self.stored.trajectory

    def followed(self, rule: str) -> RuleRow:
        """Return the outcome of following a rule for as long as the advised one was tested."""
        test = self.summary.rule_test
        return self.rows("rules", rule=rule, world="fitted", horizon=test and test.horizon)[0]

    def details(self, check: str) -> dict[str, Any]:
        """Return a check's working, which is empty if the stock had no such check."""
        return next((c.details for c in self.summary.verdict.checks if c.name == check), {})

    def finding(self, check: str) -> str:
        return next((c.reason for c in self.summary.verdict.checks if c.name == check), "")

    def rows(self, table: str, **wanted: Any) -> list[Any]:
        """Return the rows of one of the summary's tables that have these values."""
        return [row for row in self.summary[table] if all(row[k] == v for k, v in wanted.items())]

    @cached_property
    def _known(self) -> dict[str, Any]:
        thresholds = self.summary.thresholds
        size = thresholds.extinct
        extinct = "report.extinct.default" if size is None else "report.extinct.stated"
        return {
            "unit": self.unit,
            "year": self.summary.status.year,
            "first_year": self.summary.years[0],
            "last_year": self.summary.years[1],
            "collapse": thresholds.collapse,
            "limit": thresholds.limit,
            "next_year": self.summary.status.year + 1,
            "points": round(100 * thresholds.tolerance, 6),
            "tolerance": thresholds.tolerance,
            "extinct": say(self.language, extinct, size=size, unit=self.unit),
            "horizon": self.years(self.horizons[0]),
            "longest": self.years(self.horizons[-1]),
        }

    def say(self, key: str, /, **values: Any) -> str:
        """Fill a template, which can also name the unit, the years and the thresholds."""
        return say(self.language, key, **(self._known | values))

    def years(self, count: int) -> str:
        return say(self.language, "report.years", count=count)

    def number(self, value: float, digits: int = 3) -> str:
        return numbers.significant(value, self.language, digits)

    @cached_property
    def _given_catches(self) -> Floats:
        risk = self.stock.settings.risk
        return np.hstack([self.stock.catch, risk.quotas or [], risk.interim_catch or []])

    def amount(self, catch: float, digits: int = 3) -> str:
        """Write a catch, the same in every place. One that the user gave keeps more digits."""
        given = np.isclose(self._given_catches, catch, rtol=1e-8, atol=0).any()
        whole = math.floor(math.log10(catch or 1)) + 1
        return self.number(catch, min(max(whole, 4), 6) if given else digits)

    def ratio(self, value: float | None) -> str:
        """Write B/Bmsy or F/Fmsy, to two decimals as assessments do."""
        if value is None or not 0.01 <= value < 10:
            return self.number(or_infinite(value), 1 if value and value < 1 else 2)
        return numbers.localised(f"{value:.2f}", self.language)

    def change(self, share: float | None) -> str:
        if share is None:
            return "–"
        sign = "" if abs(share) < 0.005 else "+" if share > 0 else "−"
        return sign + numbers.percent(abs(share) if sign else 0, self.language)

    def estimate_cell(self, quantiles: Quantiles | None, ratio: bool = False) -> Cell:
        """Give the median and its 95% interval. What is known exactly has no interval."""
        if quantiles is None:
            return Cell("–")
        low, _, high = values = limits(quantiles)
        width = 0.0 if low == high else high - low
        first, median, last = (
            self.ratio(value) if ratio else supported(value, width, self.language)
            for value in values
        )
        if math.isinf(high):
            return Cell(median, self.say("report.or_more", low=first))
        return Cell(median, self.say("report.range", low=first, high=last) if width else "")

    def estimate(self, quantiles: Quantiles | None, ratio: bool = False) -> str:
        cell = self.estimate_cell(quantiles, ratio)
        return f"{cell.text} ({cell.note})" if cell.note else cell.text

    def time(self, quantiles: Quantiles) -> str:
        """Give the median years to an event, which is followed only up to the longest horizon."""
        if quantiles.q50 is None:
            return self.say("report.beyond", count=self.horizons[-1])
        return self.estimate_cell(quantiles).text if quantiles.q50 else self.say("report.already")

    def chance(self, share: float) -> str:
        return chance(share, self.language)

    def rule_chance(self, share: float) -> str:
        """Write a chance from the closed loop, whose hundreds of futures cannot show under 1%."""
        if 0.01 <= share <= 0.99:
            return self.chance(share)
        side, end = ("under", 0.01) if share < 0.5 else ("over", 0.99)
        return say(self.language, f"common.{side}", share=end)

    def chance_cell(self, share: float) -> Cell:
        return Cell(self.chance(share))

    def cells(self, table: str, *names: str) -> list[Cell]:
        """Return a table's column headings from the catalogue."""
        return [Cell(self.say(f"report.{table}.{name}")) for name in names]
