"""The kinds of value that settings take: numbers within a range, lists and priors."""

import math
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    model_validator,
)

from harvestfit.errors import printable


def listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _computable(value: float) -> float:
    if value != 0 and not 1e-30 <= abs(value) <= 1e30:
        raise ValueError(f"{value:g} is too far from 1 to compute with; keep from 1e-30 to 1e30")
    return value


def typical(value: "float | Prior") -> float:
    """Return a number, or the median of a prior."""
    return value.lognormal()[0] if isinstance(value, Prior) else value


def at_least(limit: float, meaning: str) -> AfterValidator:
    """Refuse a number, or a prior's median, that is too small to work with."""

    def check(value: Any) -> Any:
        if typical(value) < limit:
            raise ValueError(f"{typical(value):g} is below {limit:g}; give {meaning}")
        return value

    return AfterValidator(check)


def at_most(limit: float, meaning: str) -> AfterValidator:
    """Refuse a number, or a prior's median, that can only be on the wrong scale."""

    def check(value: Any) -> Any:
        if typical(value) > limit:
            raise ValueError(f"{typical(value):g} is above {limit:g}; give {meaning}")
        return value

    return AfterValidator(check)


_WIDEST = 5
GROWTH_RATE = at_most(10, "a yearly rate, such as 0.3 for 30%")
LOG_SD = at_most(2, "an sd on the log scale, such as 0.2 for about 20%")
SHARE_OF_K = at_most(2, "a share of K, such as 0.6")
REMOVAL_RATE = at_most(20, "yearly removal rates (F), such as 0.2, not boats or days")

Number = Annotated[float, Field(strict=True, allow_inf_nan=False), AfterValidator(_computable)]
Positive = Annotated[Number, Field(gt=0)]
NotNegative = Annotated[Number, Field(ge=0)]
Share = Annotated[Number, Field(gt=0, lt=1)]
Whole = Annotated[int, Field(strict=True)]
Label = Annotated[str, AfterValidator(printable)]
Text = Annotated[str, AfterValidator(lambda text: printable(text, lines=True))]
Names = Annotated[tuple[str, ...], BeforeValidator(listed)]
Positives = Annotated[tuple[Positive, ...], BeforeValidator(listed), Field(min_length=1)]
Level = TypeVar("Level")
Levels = Annotated[tuple[Level, ...], BeforeValidator(listed), Field(min_length=1, max_length=200)]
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
