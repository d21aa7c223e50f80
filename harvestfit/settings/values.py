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

from harvestfit.errors import InputError, printable
from harvestfit.text import Message, message


def invalid(key: str, /, **values: Any) -> InputError:
    """Return what a validator raises, worded in ``invalid.toml``."""
    return InputError(message(f"invalid.{key}", **values))


def such_as(key: str) -> Message:
    """Return the words for the kind of value that a setting takes, with an example."""
    return message(f"invalid.such_as.{key}")


def listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _computable(value: float) -> float:
    if value != 0 and not 1e-30 <= abs(value) <= 1e30:
        raise invalid("extreme", value=f"{value:g}")
    return value


def typical(value: "float | Prior") -> float:
    """Return a number, or the median of a prior."""
    return value.lognormal()[0] if isinstance(value, Prior) else value


def at_least(limit: float, meaning: Message) -> AfterValidator:
    """Refuse a number, or a prior's median, that is too small to work with."""

    def check(value: Any) -> Any:
        if typical(value) < limit:
            raise invalid("below", value=f"{typical(value):g}", limit=f"{limit:g}", kind=meaning)
        return value

    return AfterValidator(check)


def at_most(limit: float, meaning: Message) -> AfterValidator:
    """Refuse a number, or a prior's median, that can only be on the wrong scale."""

    def check(value: Any) -> Any:
        if typical(value) > limit:
            raise invalid("above", value=f"{typical(value):g}", limit=f"{limit:g}", kind=meaning)
        return value

    return AfterValidator(check)


_WIDEST = 5
GROWTH_RATE = at_most(10, such_as("rate"))
LOG_SD = at_most(2, such_as("log_sd"))
SHARE_OF_K = at_most(2, such_as("share_of_k"))
REMOVAL_RATE = at_most(20, such_as("removal_rates"))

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
                raise invalid("half_a_prior")
        elif self.median is not None or self.log_sd is not None:
            raise invalid("two_priors")
        elif self.range[0] >= self.range[1]:
            raise invalid("range_order")
        elif self.lognormal()[1] > _WIDEST:
            raise invalid("range_width")
        return self

    def lognormal(self) -> tuple[float, float]:
        """Return the median and the log sd."""
        if self.range is not None:
            low, high = self.range
            return math.sqrt(low * high), math.log(high / low) / 4
        assert self.median is not None and self.log_sd is not None
        return self.median, self.log_sd
