"""The settings of the fits: the model, its priors and how each index is observed."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    StrictBool,
    field_validator,
    model_validator,
)

from harvestfit.errors import InputError
from harvestfit.settings.values import (
    GROWTH_RATE,
    LOG_SD,
    SHARE_OF_K,
    NotNegative,
    Number,
    Positive,
    Prior,
    Resilience,
    Section,
    Whole,
    at_least,
    at_most,
    invalid,
    listed,
    such_as,
    typical,
)
from harvestfit.text import message

GROWTH_LAWS = {"logistic": 2.0, "fox": 1.0, "pella-tomlinson": None}
"""Each law's Pella–Tomlinson shape m, or ``None`` where the settings give it."""


class Correlation(Section):
    """A prior on the autocorrelation ρ: its median, and the sd of atanh ρ."""

    median: Annotated[Number, Field(gt=-1, lt=1)]
    sd: Annotated[Positive, Field(le=2)]


YearlyGain = Annotated[Number, Field(gt=-0.5, lt=0.5)]
_POWER = such_as("power")
_SHAPE = such_as("shape")
_TRUE_OVER_REPORTED = such_as("multiplier")
_LEAST_LOG_SD = at_least(1e-4, such_as("small_log_sd"))


class CreepRange(Section):
    """A normal prior on creep, as the range that holds about 95% of it."""

    range: tuple[YearlyGain, YearlyGain]

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.range[0] >= self.range[1]:
            raise invalid("range_order")
        return self


class IndexSettings(Section):
    """How one index relates to biomass. The index made from effort is `cpue`. Creep and
    hyperstability are well estimated only beside an index that has neither.
    """

    catchability: Positive | None = None
    """Population = index ÷ catchability, in the two simple fits alone. On one index only."""
    timing: Annotated[Number, Field(ge=0, le=1)] | None = None
    """When it is taken, from 0 to 1 through the year; by default the table's, or 0.5."""
    creep: YearlyGain | CreepRange = 0.0
    """The yearly gain in catchability: 0.02 is 2%. `{ range = [0.0, 0.04] }` estimates it."""
    hyperstability: Annotated[Positive | Prior, at_least(0.01, _POWER), at_most(5, _POWER)] = 1.0
    """The index follows biomass to this power. A prior estimates it."""
    q: Prior | None = None
    """A prior on the first year's catchability, which is otherwise flat on log q."""
    absolute: StrictBool = False
    """The index measures biomass in the unit of the catch: `q = { median = 1, log_sd = 0.3 }`."""
    seen: Annotated[Positive | Prior, at_most(1, such_as("seen"))] | None = None
    """The share of the animals that a count finds, as a number or a prior; by default all."""
    zeros: Literal["missing", "low"] | None = None
    """Whether a 0 is missing, or is under the smallest value seen."""
    fixed_error: Annotated[NotNegative, LOG_SD] = 0.0
    """A log sd that is added in quadrature to the standard errors."""
    weight: Annotated[Number, Field(ge=0.001, le=100)] = 1.0
    """The power of its likelihood: at 0.5, the index counts half."""
    use: StrictBool = True
    """`false` leaves it out of every fit."""

    @model_validator(mode="after")
    def _one_scale(self) -> Self:
        if self.absolute and self.q is not None:
            raise invalid("absolute_and_q")
        if self.seen is not None and self.q is not None:
            raise InputError(message("wildlife.misset.seen_and_q"))
        if isinstance(self.seen, Prior) and self.seen.range and self.seen.range[1] > 1:
            raise InputError(message("wildlife.misset.over_one"))
        if (self.absolute or self.seen) and self.hyperstability != 1:
            raise invalid("absolute_power")
        if self.q is not None and isinstance(self.hyperstability, Prior):
            raise invalid("q_power")
        return self

    @property
    def q_prior(self) -> Prior | None:
        if isinstance(self.seen, Prior):
            return self.seen
        if self.seen is not None:
            return Prior(median=self.seen, log_sd=0.002)
        return Prior(median=1.0, log_sd=0.3) if self.absolute else self.q


class CatchSettings(Section):
    """How far the recorded catches can be from the true ones."""

    cv: Annotated[NotNegative, at_most(1, such_as("share_of_catch"))] = 0.0
    """Their yearly error: 0.1 is 10%."""
    multiplier: Annotated[
        Positive | Prior, at_least(0.1, _TRUE_OVER_REPORTED), at_most(10, _TRUE_OVER_REPORTED)
    ] = 1.0
    """True catch over recorded catch, as a number or a prior."""
    until: Whole | None = None
    """The last year that the multiplier applies to."""

    @model_validator(mode="after")
    def _until_goes_with_multiplier(self) -> Self:
        if self.until is not None and self.multiplier == 1:
            raise invalid("until")
        return self


class Curve(Section):
    """The two simple fits, to the index with a `catchability`, else `cpue`, else the longest."""

    residuals: Literal["raw", "log"] = "raw"
    """The scale on which they are fitted."""


class Model(Section):
    """The population model of the state-space fit and its projections."""

    growth: Literal[*GROWTH_LAWS] = "logistic"  # type: ignore[valid-type]
    """The growth law. Pella–Tomlinson's needs a `shape`."""
    shape: Annotated[Positive | Prior, at_least(0.2, _SHAPE), at_most(10, _SHAPE)] | None = None
    """Pella–Tomlinson's m, from 0.2 to 10: 2 is logistic and 1 is Fox. A prior estimates it."""
    dynamics: Literal["continuous", "discrete"] | None = None
    """By default continuous. With discrete steps and r over about 1, a large stock overshoots K."""
    preset: Literal["jabba", "broad", "wildlife"] | None = None
    """[Another set of priors and options](priors.md), which other keys override."""
    error: StrictBool | None = None
    """Whether to add the model's own error; by default, unless there is a preset."""

    @model_validator(mode="after")
    def _shape_goes_with_growth(self) -> Self:
        if self.growth == "pella-tomlinson" and self.shape is None:
            raise invalid("no_shape")
        if self.growth != "pella-tomlinson" and self.shape is not None:
            raise invalid("idle_shape")
        return self

    @property
    def m(self) -> float:
        """The Pella–Tomlinson shape: 2 is logistic and 1 is Fox. Of a prior, its median."""
        return GROWTH_LAWS[self.growth] or typical(self.shape or 2.0)

    @property
    def discrete(self) -> bool:
        usual = "discrete" if self.preset in ("jabba", "wildlife") else "continuous"
        return (self.dynamics or usual) == "discrete"


class ShareOfK(Prior):
    """A prior on B/K. With ``flat = true``, it is flat over its range, and nil outside it."""

    flat: Annotated[bool, Field(strict=True)] = False

    @model_validator(mode="after")
    def _flat_has_a_range(self) -> Self:
        if self.flat and self.range is None:
            raise invalid("flat")
        return self


class Depletion(ShareOfK):
    """A prior on B/K at the start of one year."""

    year: Whole


class Priors(Section):
    """Priors of the state-space fit. One that is stated replaces the [learnt](priors.md) ones that
    it overlaps.
    """

    resilience: Resilience | None = None
    """A range for r: 0.015–0.1, 0.05–0.5, 0.2–0.8 or 0.6–1.5."""
    r: Annotated[Prior, GROWTH_RATE] | None = None
    """The logistic growth rate, which overrides `resilience`. It is scaled by m/2 for other shapes.
    """
    natural_mortality: Annotated[Positive, at_most(5, such_as("mortality"))] | None = None
    """M, a yearly rate. It gives r the prior that assessed stocks with this M have."""
    K: Prior | None = None
    """The carrying capacity, in the unit of the catch."""
    MSY: Prior | None = None
    """In the unit of the catch. It takes the place of the default prior on K."""
    exploitation: Literal["light", "heavy"] | None = None
    """Whether this is a young fishery, or one that has long been overfished."""
    depletion: Annotated[tuple[Annotated[Depletion, SHARE_OF_K], ...], BeforeValidator(listed)] = ()
    """B/K at the start of any years: `[{ year = 2015, range = [0.2, 0.5] }]`."""
    initial_depletion: Annotated[ShareOfK, SHARE_OF_K] | None = None
    """B/K at the start of the first year. Here and in `depletion`, `flat = true` beside a `range`
    makes the prior flat between those bounds."""
    process_error: Annotated[Positive | Prior, _LEAST_LOG_SD, LOG_SD] | None = None
    """σ, the sd of each year's fresh error in log biomass. A number fixes it."""
    observation_error: Annotated[NotNegative | Prior, LOG_SD] | None = None
    """τ, each index's log sd beyond its stated errors. A number fixes it."""
    autocorrelation: bool | Correlation | None = None
    """ρ of the process error: `false` fixes it at 0, and `true` is `{ median = 0.537, sd = 0.4 }`,
    where the sd is of atanh ρ.
    """

    @field_validator("autocorrelation", mode="before")
    @classmethod
    def _switch_or_prior(cls, value: Any) -> Any:
        """Choose the form first, so that an error speaks only of the one that was meant."""
        if isinstance(value, dict):
            return Correlation.model_validate(value)
        if not isinstance(value, bool | Correlation | None):
            raise invalid("switch")
        return value


class Sampler(Section):
    """How long the main fit runs."""

    ess: Annotated[Whole, Field(ge=400, le=20_000)] = 4000
    """The effective sample size that it runs to, from 400 to 20,000."""


class Parameters(Section):
    """A stock with no table. It has logistic growth, and is projected without fitting or checks."""

    r: Annotated[Positive | Prior, GROWTH_RATE]
    """The growth rate, as a number or a prior."""
    K: Positive | Prior
    """The carrying capacity, as a number or a prior."""
    population: Positive | Prior
    """The stock at the start of `year`, as a number or a prior."""
    year: Annotated[Whole, Field(ge=0, le=9999)]
    """The advice year."""
    process_error: Annotated[NotNegative, LOG_SD] = 0.0
    """The sd of each year's error in log biomass."""

    @field_validator("r")
    @classmethod
    def _plausible_r(cls, r: float | Prior) -> float | Prior:
        """No data will narrow this prior, and a year's work grows in proportion to r."""
        median, log_sd = r.lognormal() if isinstance(r, Prior) else (r, 0.0)
        if (high := median * math.exp(2 * log_sd)) > 200:
            raise invalid("fast", rate=high)
        return r
