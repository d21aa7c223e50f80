"""A stock as every stage sees it: validated series, settings, and how they were read."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from harvestfit.arrays import Floats
from harvestfit.settings import Settings
from harvestfit.settings.management import Risk
from harvestfit.settings.values import typical
from harvestfit.text import Message

MIN_INDEX_YEARS = 5
"""The fewest years with an index value that a fit accepts."""

_RUNNING_YEARS = 4


@dataclass(frozen=True, eq=False)
class Index:
    """An abundance index, one value for each of the stock's years.

    Values are positive, or NaN where missing. ``se`` is on the log scale: NaN where missing,
    ``None`` if the table has no such column. ``timing`` is the share of the year at which the
    table says it was taken. ``zero`` flags the years in which it was exactly 0, and so is NaN.
    ``trend_se`` is the sd of a yearly drift in its log, from errors that its years share.
    """

    name: str
    values: Floats
    se: Floats | None = None
    timing: float | None = None
    zero: NDArray[np.bool_] | None = None
    trend_se: float = 0.0

    @property
    def seen(self) -> NDArray[np.bool_]:
        return np.isfinite(self.values)

    @property
    def taken(self) -> NDArray[np.bool_]:
        """The years in which it was measured, even if it found nothing."""
        return self.seen if self.zero is None else self.seen | self.zero

    def first(self, count: int) -> "Index":
        """Return the index of the first ``count`` years."""
        se = None if self.se is None else self.se[:count]
        zero = None if self.zero is None else self.zero[:count]
        return replace(self, values=self.values[:count], se=se, zero=zero)


class NamedSeries(NamedTuple):
    """A series, whose role is catch, effort, cpue (from those two), index or covariate."""

    name: str
    role: str
    values: Floats


class EarlierAdvice(NamedTuple):
    """The catch that an earlier assessment gave for ``year``. Its kind is advice or stopgap.

    Its table ran to ``last_year``, and each series in it to the year in ``series_ends``.
    """

    year: int
    catch: float
    kind: str
    rule: str
    last_year: int
    series_ends: dict[str, int]
    stated_last_advice: float | None


@dataclass(frozen=True, eq=False)
class Stock:
    """One stock. A stock from parameters alone has no years and no indices.

    ``years`` are consecutive. ``catch`` is NaN only in closing years that have an index but no
    catch yet. With ``effort``, the first index is ``cpue``. ``season`` is the length of each
    year's fishing season, where that is one of the columns multiplied into effort. ``inputs``
    maps each file's name to its SHA-256, and ``origin`` is what error messages call the input.
    ``covariates`` have a value for each year, with no lag applied, and NaN where missing.
    ``covariates_outside`` has their values, by year, from before and after ``years``.
    ``earlier`` is what the study's history remembers, oldest first. ``from_study`` names the
    settings that came from ``study.toml``, as in "priors.resilience".
    """

    name: str
    settings: Settings
    years: NDArray[np.int64]
    catch: Floats
    indices: tuple[Index, ...]
    effort: Floats | None = None
    season: Floats | None = None
    notes: tuple[Message, ...] = ()
    inputs: dict[str, str] = field(default_factory=dict)
    origin: str = "the table"
    covariates: dict[str, Floats] = field(default_factory=dict)
    covariates_outside: dict[str, dict[int, float]] = field(default_factory=dict)
    earlier: tuple[EarlierAdvice, ...] = ()
    from_study: tuple[str, ...] = ()
    records: dict[str, dict[str, Any]] = field(default_factory=dict)
    """How each set of records became an index, by name, as the summary holds it."""

    def __repr__(self) -> str:
        if not len(self.years):
            return f"<Stock {self.name!r}, from parameters>"
        names = [index.name for index in self.indices]
        indices = ", ".join(names) if 0 < len(names) < 5 else len(names)
        return f"<Stock {self.name!r}: {self.years[0]}–{self.years[-1]}; indices: {indices}>"

    @property
    def has_table(self) -> bool:
        return self.settings.parameters is None

    @property
    def has_index(self) -> bool:
        return bool(self.indices)

    @property
    def catch_years(self) -> int:
        """How many of the years have a recorded catch."""
        return int(np.isfinite(self.catch).sum())

    @property
    def last_catch(self) -> float:
        """The last recorded catch."""
        return float(self.catch[self.catch_years - 1])

    def true_over_recorded(self, year: int) -> float:
        """Return the year's ``[catch] multiplier``, or its prior's median."""
        stated = self.settings.catch
        return typical(stated.multiplier) if year <= (stated.until or year) else 1.0

    @property
    def whole_catch(self) -> Floats:
        """The whole removal of each year with a recorded catch. All advice is in these terms."""
        factors = [self.true_over_recorded(year) for year in self.years.tolist()]
        return (self.catch * factors)[: self.catch_years]

    @property
    def last_whole_catch(self) -> float:
        return float(self.whole_catch[-1])

    def change_from_last_catch(self, catch: float) -> float | None:
        """Return 0.1 for a whole removal 10% above the last one, or ``None`` if there was none."""
        return catch / self.last_whole_catch - 1 if self.has_table and self.last_catch else None

    @property
    def past_advice(self) -> dict[int, tuple[float, str]]:
        """The catch and kind of each earlier year's advice, oldest first. Stated ones prevail."""
        stated, last = dict(self.settings.advice.past), self.settings.risk.last_advice
        if last is not None:
            stated[self.advice_year - 1] = last
        known = {given.year: (given.catch, given.kind) for given in self.earlier}
        known |= {year: (catch, "stated") for year, catch in stated.items()}
        return {year: known[year] for year in sorted(known) if year < self.advice_year}

    @property
    def last_advice(self) -> float | None:
        past = self.past_advice
        return past[max(past)][0] if past else None

    @property
    def running_indices(self) -> tuple[Index, ...]:
        """The indices in use that were measured in the table's last four years."""

        def runs(index: Index) -> bool:
            stated = self.settings.of_index(index.name)
            measured = index.seen if stated.zeros == "missing" else index.taken
            return stated.use and bool(measured[-_RUNNING_YEARS:].any())

        return tuple(filter(runs, self.indices))

    @property
    def interim_years(self) -> list[int]:
        """The years after the last recorded catch and before the advice year."""
        first = int(self.years[0]) + self.catch_years if self.has_table else self.advice_year
        return list(range(first, self.advice_year))

    def interim_catch_in(self, year: int) -> float:
        """Return the catch assumed for a year after the last recorded one."""
        stated = self.settings.risk.interim_catches or (self.last_catch,)
        return stated[min(year - int(self.years[0]) - self.catch_years, len(stated) - 1)]

    @property
    def interim_catch(self) -> float:
        """The catch assumed for the first year that has none on record."""
        return self.interim_catch_in(int(self.years[0]) + self.catch_years)

    @property
    def removals(self) -> Floats:
        """The catch of every year, with the interim catch where there is none yet."""
        return np.where(np.isfinite(self.catch), self.catch, self.interim_catch)

    @property
    def fitted_catch(self) -> Floats:
        """The catch that a fit sees: the last one where there is none yet, whatever is stated."""
        return np.where(np.isfinite(self.catch), self.catch, self.catch[: self.catch_years][-1:])

    @property
    def largest_catch(self) -> float:
        return float(np.nanmax(self.catch))

    @property
    def counted_sizes(self) -> Floats:
        """The size that the indices of known scale give for each year, or NaN where none does."""
        sizes = np.full(len(self.years), np.nan)
        for index in self.indices:
            own = self.settings.of_index(index.name)
            if own.use and (share := own.q_prior):
                sizes = np.fmax(sizes, index.values / share.lognormal()[0])
        return sizes

    @property
    def scale(self) -> float:
        """The amount that a fit takes as its unit: the largest catch, or 1 if none was taken."""
        return self.largest_catch or 1.0

    def without_risk_settings(self) -> "Stock":
        return replace(self, settings=self.settings.model_copy(update={"risk": Risk()}))

    @property
    def advice_year(self) -> int:
        if self.settings.parameters is not None:
            return self.settings.parameters.year
        stated = self.settings.risk.advice_year
        return int(self.years[-1]) + (not self._awaits_its_quota) if stated is None else stated

    @property
    def _awaits_its_quota(self) -> bool:
        """Whether the last year has no catch yet, but has the survey that the named rule needs."""
        rule = self.settings.named_rule
        if rule is None or rule.kind != "escapement" or np.isfinite(self.catch[-1]):
            return False
        return any(index.taken[-1] for index in self.indices if rule.index in (None, index.name))

    @property
    def index_years(self) -> int:
        """How many years have a value of any index."""
        return int(np.any([index.seen for index in self.indices], axis=0).sum())

    @property
    def series(self) -> list[NamedSeries]:
        """Every series, in the order of the tidy table."""
        every = [NamedSeries("catch", "catch", self.catch)]
        if self.effort is not None:
            every.append(NamedSeries("effort", "effort", self.effort))
        for index in self.indices:
            is_ratio = self.effort is not None and index.name == "cpue"
            every.append(NamedSeries(index.name, "cpue" if is_ratio else "index", index.values))
        return every + [NamedSeries(n, "covariate", v) for n, v in self.covariates.items()]

    def covariate_in(self, name: str, years: NDArray[np.int64]) -> Floats:
        """Return a covariate in any years, with NaN where the table has no value."""
        known = dict(zip(self.years.tolist(), self.covariates[name].tolist(), strict=True))
        known |= self.covariates_outside.get(name, {})
        return np.array([known.get(year, np.nan) for year in years.tolist()])

    def until(self, year: int) -> "Stock":
        """Return the stock as it was known at the end of ``year``."""
        end = max(year - int(self.years[0]) + 1, 0)

        def cut(values: Floats | None) -> Floats | None:
            return None if values is None else values[:end]

        indices = (index.first(end) for index in self.indices)
        return replace(
            self,
            years=self.years[:end],
            catch=self.catch[:end],
            indices=tuple(index for index in indices if index.seen.any()),
            effort=cut(self.effort),
            season=cut(self.season),
            covariates={name: values[:end] for name, values in self.covariates.items()},
            covariates_outside={
                name: {when: value for when, value in values.items() if when <= year}
                for name, values in self.covariates_outside.items()
            },
        )
