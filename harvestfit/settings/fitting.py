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
    listed,
    typical,
)

GROWTH_LAWS = {"logistic": 2.0, "fox": 1.0, "pella-tomlinson": None}
"""Each law's Pella–Tomlinson shape m, or ``None`` where the settings give it."""


class Correlation(Section):
    """A prior on the autocorrelation ρ: its median, and the sd of atanh ρ."""

    median: Annotated[Number, Field(gt=-1, lt=1)]
    sd: Annotated[Positive, Field(le=2)]


YearlyGain = Annotated[Number, Field(gt=-0.5, lt=0.5)]
_POWER = "a power of biomass, such as 0.7"
_SHAPE = "a shape from 0.2 to 10, where 2 is logistic and 1 is Fox"
_TRUE_OVER_REPORTED = "true catch over reported catch, such as 1.2"
_LEAST_LOG_SD = at_least(1e-4, "an sd on the log scale, such as 0.05 for about 5%")


class CreepRange(Section):
    """A normal prior on creep, as the range that holds about 95% of it."""

    range: tuple[YearlyGain, YearlyGain]

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.range[0] >= self.range[1]:
            raise ValueError("give the range as [low, high], with low below high")
        return self


class IndexSettings(Section):
    """How one index relates to biomass."""

    catchability: Positive | None = None
    timing: Annotated[Number, Field(ge=0, le=1)] | None = None
    creep: YearlyGain | CreepRange = 0.0
    hyperstability: Annotated[Positive | Prior, at_least(0.01, _POWER), at_most(5, _POWER)] = 1.0
    q: Prior | None = None
    absolute: StrictBool = False
    zeros: Literal["missing", "low"] | None = None
    fixed_error: Annotated[NotNegative, LOG_SD] = 0.0
    weight: Annotated[Number, Field(ge=0.001, le=100)] = 1.0
    use: StrictBool = True

    @model_validator(mode="after")
    def _one_scale(self) -> Self:
        if self.absolute and self.q is not None:
            raise ValueError("absolute = true is short for a prior on q; give one or the other")
        if self.absolute and self.hyperstability != 1:
            raise ValueError("an absolute survey is proportional to biomass; remove hyperstability")
        if self.q is not None and isinstance(self.hyperstability, Prior):
            raise ValueError("q has no fixed unit while hyperstability is estimated; remove one")
        return self

    @property
    def q_prior(self) -> Prior | None:
        return Prior(median=1.0, log_sd=0.3) if self.absolute else self.q


class CatchSettings(Section):
    """How far the recorded catches can be from the true ones."""

    cv: Annotated[NotNegative, at_most(1, "a share of the catch, such as 0.1 for 10%")] = 0.0
    multiplier: Annotated[
        Positive | Prior, at_least(0.1, _TRUE_OVER_REPORTED), at_most(10, _TRUE_OVER_REPORTED)
    ] = 1.0
    until: Whole | None = None

    @model_validator(mode="after")
    def _until_goes_with_multiplier(self) -> Self:
        if self.until is not None and self.multiplier == 1:
            raise ValueError("until has no effect without a multiplier; add one, or remove until")
        return self


class Curve(Section):
    """The two least-squares fits."""

    residuals: Literal["raw", "log"] = "raw"


class Model(Section):
    """The population model."""

    growth: Literal[*GROWTH_LAWS] = "logistic"  # type: ignore[valid-type]
    shape: Annotated[Positive | Prior, at_least(0.2, _SHAPE), at_most(10, _SHAPE)] | None = None
    dynamics: Literal["continuous", "discrete"] | None = None
    preset: Literal["jabba", "broad"] | None = None
    error: StrictBool | None = None

    @model_validator(mode="after")
    def _shape_goes_with_growth(self) -> Self:
        if self.growth == "pella-tomlinson" and self.shape is None:
            raise ValueError('growth = "pella-tomlinson" needs a shape; add, say, shape = 1.5')
        if self.growth != "pella-tomlinson" and self.shape is not None:
            raise ValueError('shape has no effect without growth = "pella-tomlinson"')
        return self

    @property
    def m(self) -> float:
        """The Pella–Tomlinson shape: 2 is logistic and 1 is Fox. Of a prior, its median."""
        return GROWTH_LAWS[self.growth] or typical(self.shape or 2.0)

    @property
    def discrete(self) -> bool:
        return self.dynamics == "discrete" or (self.dynamics is None and self.preset == "jabba")


class Depletion(Prior):
    """A prior on B/K at the start of one year."""

    year: Whole


class Priors(Section):
    """Priors of the state-space fit. ``r`` overrides ``resilience``."""

    resilience: Resilience | None = None
    r: Annotated[Prior, GROWTH_RATE] | None = None
    natural_mortality: Annotated[Positive, at_most(5, "a yearly rate, such as 0.2")] | None = None
    K: Prior | None = None
    MSY: Prior | None = None
    exploitation: Literal["light", "heavy"] | None = None
    depletion: Annotated[tuple[Annotated[Depletion, SHARE_OF_K], ...], BeforeValidator(listed)] = ()
    initial_depletion: Annotated[Prior, SHARE_OF_K] | None = None
    process_error: Annotated[Positive | Prior, _LEAST_LOG_SD, LOG_SD] | None = None
    observation_error: Annotated[NotNegative | Prior, LOG_SD] | None = None
    autocorrelation: bool | Correlation | None = None

    @field_validator("autocorrelation", mode="before")
    @classmethod
    def _switch_or_prior(cls, value: Any) -> Any:
        """Choose the form first, so that an error speaks only of the one that was meant."""
        if isinstance(value, dict):
            return Correlation.model_validate(value)
        if not isinstance(value, bool | Correlation | None):
            raise ValueError("give true, false, or a prior such as { median = 0.5, sd = 0.5 }")
        return value


class Sampler(Section):
    """How long the main fit runs."""

    ess: Annotated[Whole, Field(ge=400, le=20_000)] = 4000


class Parameters(Section):
    """A stock with no table."""

    r: Annotated[Positive | Prior, GROWTH_RATE]
    K: Positive | Prior
    population: Positive | Prior
    year: Annotated[Whole, Field(ge=0, le=9999)]
    process_error: Annotated[NotNegative, LOG_SD] = 0.0

    @field_validator("r")
    @classmethod
    def _plausible_r(cls, r: float | Prior) -> float | Prior:
        """No data will narrow this prior, and a year's work grows in proportion to r."""
        median, log_sd = r.lognormal() if isinstance(r, Prior) else (r, 0.0)
        if (high := median * math.exp(2 * log_sd)) > 200:
            raise ValueError(f"this prior reaches a yearly rate of {high:.3g}; give a narrower one")
        return r
