"""The settings of the fits: the model, its priors and how each index is observed."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    Field,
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
)

GROWTH_LAWS = {"logistic": 2.0, "fox": 1.0, "pella-tomlinson": None}
"""Each law's Pella–Tomlinson shape m, or ``None`` where the settings give it."""


class Correlation(Section):
    """A prior on the autocorrelation ρ: its median, and the sd of atanh ρ."""

    median: Annotated[Number, Field(gt=-1, lt=1)]
    sd: Annotated[Positive, Field(le=2)]


class IndexSettings(Section):
    """How one index relates to biomass."""

    catchability: Positive | None = None
    timing: Annotated[Number, Field(ge=0, le=1)] | None = None
    creep: Annotated[Number, Field(gt=-0.5, lt=0.5)] = 0.0
    hyperstability: Annotated[Positive, Field(le=5)] = 1.0
    q: Prior | None = None


class Curve(Section):
    """The two least-squares fits."""

    residuals: Literal["raw", "log"] = "raw"


class Model(Section):
    """The population model."""

    growth: Literal[*GROWTH_LAWS] = "logistic"  # type: ignore[valid-type]
    shape: Annotated[Number, Field(ge=0.2, le=10)] | None = None
    dynamics: Literal["continuous", "discrete"] | None = None
    preset: Literal["jabba"] | None = None

    @model_validator(mode="after")
    def _shape_goes_with_growth(self) -> Self:
        if self.growth == "pella-tomlinson" and self.shape is None:
            raise ValueError('growth = "pella-tomlinson" needs a shape; add, say, shape = 1.5')
        if self.growth != "pella-tomlinson" and self.shape is not None:
            raise ValueError('shape has no effect without growth = "pella-tomlinson"')
        return self

    @property
    def m(self) -> float:
        """The Pella–Tomlinson shape: 2 is logistic and 1 is Fox."""
        return GROWTH_LAWS[self.growth] or self.shape or 2.0

    @property
    def discrete(self) -> bool:
        return self.dynamics == "discrete" or (self.dynamics is None and self.preset == "jabba")


class Priors(Section):
    """Priors of the state-space fit. ``r`` overrides ``resilience``."""

    resilience: Resilience | None = None
    r: Annotated[Prior, GROWTH_RATE] | None = None
    K: Prior | None = None
    initial_depletion: Annotated[Prior, SHARE_OF_K] | None = None
    process_error: Annotated[Prior, LOG_SD] | None = None
    observation_error: Annotated[Prior, LOG_SD] | None = None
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
