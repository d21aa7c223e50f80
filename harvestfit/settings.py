"""A stock's settings: every key, its type, its range and its default."""

import math
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    field_validator,
    model_validator,
)


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _computable(value: float) -> float:
    if value != 0 and not 1e-30 <= abs(value) <= 1e30:
        raise ValueError(f"{value:g} is too far from 1 to compute with; keep from 1e-30 to 1e30")
    return value


def _at_most(limit: float, meaning: str) -> AfterValidator:
    """Refuse a number, or a prior's median, that can only be on the wrong scale."""

    def check(value: Any) -> Any:
        typical = value.lognormal()[0] if isinstance(value, Prior) else value
        if typical > limit:
            raise ValueError(f"{typical:g} is above {limit:g}; give {meaning}")
        return value

    return AfterValidator(check)


_WIDEST = 5
_GROWTH_RATE = _at_most(10, "a yearly rate, such as 0.3 for 30%")
_LOG_SD = _at_most(2, "an sd on the log scale, such as 0.2 for about 20%")
_SHARE_OF_K = _at_most(2, "a share of K, such as 0.6")
_REMOVAL_RATE = _at_most(20, "yearly removal rates (F), such as 0.2, not boats or days")

Number = Annotated[float, Field(strict=True, allow_inf_nan=False), AfterValidator(_computable)]
Positive = Annotated[Number, Field(gt=0)]
NotNegative = Annotated[Number, Field(ge=0)]
Share = Annotated[Number, Field(gt=0, lt=1)]
Whole = Annotated[int, Field(strict=True)]
Names = Annotated[tuple[str, ...], BeforeValidator(_listed)]
Positives = Annotated[tuple[Positive, ...], BeforeValidator(_listed), Field(min_length=1)]
Level = TypeVar("Level")
Levels = Annotated[tuple[Level, ...], BeforeValidator(_listed), Field(min_length=1, max_length=200)]
Resilience = Literal["very low", "low", "medium", "high"]


class Section(BaseModel):
    """A table of settings: frozen, and with no unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid")


class Prior(Section):
    """A lognormal prior, as a median and a log sd, or as a range that holds about 95% of it."""

    median: Positive | None = None
    log_sd: Annotated[Positive, Field(le=_WIDEST)] | None = None
    range: tuple[Positive, Positive] | None = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if self.range is None:
            if self.median is None or self.log_sd is None:
                raise ValueError("give both median and log_sd, or range = [low, high]")
        elif self.median is not None or self.log_sd is not None:
            raise ValueError("give either range, or median and log_sd, not both")
        elif self.range[0] >= self.range[1]:
            raise ValueError("give the range as [low, high], with low below high")
        elif self.lognormal()[1] > _WIDEST:
            raise ValueError("the range is too wide to sample; keep high under 1e8 times low")
        return self

    def lognormal(self) -> tuple[float, float]:
        """Return the median and the log sd."""
        if self.range is not None:
            low, high = self.range
            return math.sqrt(low * high), math.log(high / low) / 4
        assert self.median is not None and self.log_sd is not None
        return self.median, self.log_sd


class Correlation(Section):
    """A prior on the autocorrelation ρ: its median, and the sd of atanh ρ."""

    median: Annotated[Number, Field(gt=-1, lt=1)]
    sd: Annotated[Positive, Field(le=2)]


class Columns(Section):
    """Which column is what, where the headers don't say.

    Several catches are added, and several efforts multiplied. ``se`` maps an index to the column
    of its standard errors.
    """

    year: str | None = None
    catch: Names = ()
    effort: Names = ()
    indices: Names = ()
    ignore: Names = ()
    se: dict[str, str] = {}


class Table(Section):
    """How the file is read, and which of its years are used."""

    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
    sheet: str | None = None
    first_year: Whole | None = None
    last_year: Whole | None = None
    missing_catch: Literal["interpolate", "zero"] | None = None

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, encoding: str | None) -> str | None:
        try:
            "year".encode(encoding or "utf-8")
        except LookupError:
            raise ValueError('no such encoding; try "utf-8", "windows-1252" or "utf-16"') from None
        return encoding

    @model_validator(mode="after")
    def _years_in_order(self) -> Self:
        if self.first_year is not None and not self.includes(self.first_year):
            raise ValueError("first_year is after last_year; swap them")
        return self

    def includes(self, year: int) -> bool:
        from_first = self.first_year is None or year >= self.first_year
        return from_first and (self.last_year is None or year <= self.last_year)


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

    growth: Literal["logistic", "fox", "pella-tomlinson"] = "logistic"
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
        return self.shape or (1.0 if self.growth == "fox" else 2.0)

    @property
    def discrete(self) -> bool:
        return self.dynamics == "discrete" or (self.dynamics is None and self.preset == "jabba")


class Priors(Section):
    """Priors of the state-space fit. ``r`` overrides ``resilience``."""

    resilience: Resilience | None = None
    r: Annotated[Prior, _GROWTH_RATE] | None = None
    K: Prior | None = None
    initial_depletion: Annotated[Prior, _SHARE_OF_K] | None = None
    process_error: Annotated[Prior, _LOG_SD] | None = None
    observation_error: Annotated[Prior, _LOG_SD] | None = None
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


class Rule(Section):
    """The harvest control rule. Biomass is in units of Bmsy, and ``target`` of Fmsy."""

    target: Annotated[Positive, _at_most(10, "a multiple of Fmsy, such as 0.8")] = 1.0
    trigger: Annotated[Positive, _at_most(10, "a multiple of Bmsy, such as 0.5")] = 0.5
    limit: NotNegative = 0.3
    percentile: Annotated[Number, Field(gt=0, lt=100)] = 35.0

    @model_validator(mode="after")
    def _limit_below_trigger(self) -> Self:
        if self.limit > self.trigger:
            raise ValueError("limit is above trigger; lower the limit or raise the trigger")
        return self


class Risk(Section):
    """What is projected, and what counts as harm."""

    collapse: Share = 0.1
    horizons: Annotated[
        tuple[Annotated[Whole, Field(ge=1, le=1000)], ...],
        BeforeValidator(_listed),
        Field(min_length=1, max_length=20),
    ] = (10, 20, 100)
    quotas: Levels[NotNegative] | None = None
    efforts: Levels[Annotated[NotNegative, _REMOVAL_RATE]] | None = None
    schedule: Levels[NotNegative] | None = None
    advice_year: Whole | None = None
    interim_catch: NotNegative | None = None
    extinct: Positive | None = None
    tolerance: Share = 0.05
    rule: Rule = Rule()


class Parameters(Section):
    """A stock with no table."""

    r: Annotated[Positive | Prior, _GROWTH_RATE]
    K: Positive | Prior
    population: Positive | Prior
    year: Annotated[Whole, Field(ge=0, le=9999)]
    process_error: Annotated[NotNegative, _LOG_SD] = 0.0


class Economics(Section):
    """Market j pays prices[j] - price_slopes[j] * supply; firm i pays costs[i] * H² / stock."""

    prices: Positives
    price_slopes: Positives
    costs: Positives
    firms: Annotated[Whole, Field(ge=1, le=10_000)] | None = None

    @model_validator(mode="after")
    def _lengths_agree(self) -> Self:
        if len(self.prices) != len(self.price_slopes):
            raise ValueError("give one price_slopes value for each of the prices")
        if self.firms is not None and len(self.costs) not in (1, self.firms):
            raise ValueError("give one cost for all firms, or one for each")
        return self

    @property
    def firm_costs(self) -> tuple[float, ...]:
        return self.costs * self.firms if self.firms and len(self.costs) == 1 else self.costs


class Settings(Section):
    """Everything that a stock's ``.toml`` file can say."""

    name: str | None = None
    unit: str | None = None
    source: str | None = None
    language: Literal["en", "es"] = "en"
    seed: Annotated[Whole, Field(ge=0)] = 1
    columns: Columns = Columns()
    table: Table = Table()
    index: dict[str, IndexSettings] = {}
    curve: Curve = Curve()
    model: Model = Model()
    priors: Priors = Priors()
    sampler: Sampler = Sampler()
    risk: Risk = Risk()
    parameters: Parameters | None = None
    economics: Economics | None = None

    def of_index(self, name: str) -> IndexSettings:
        return self.index.get(name, IndexSettings())
