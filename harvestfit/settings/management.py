"""The settings of what is projected and advised. None of them changes a fit."""

from typing import Annotated, Self

from pydantic import (
    BeforeValidator,
    Field,
    model_validator,
)

from harvestfit.settings.values import (
    REMOVAL_RATE,
    Levels,
    NotNegative,
    Number,
    Positive,
    Positives,
    Section,
    Share,
    Whole,
    at_most,
    listed,
)


class Rule(Section):
    """The harvest control rule. Biomass is in units of Bmsy, and ``target`` of Fmsy."""

    target: Annotated[Positive, at_most(10, "a multiple of Fmsy, such as 0.8")] = 1.0
    trigger: Annotated[Positive, at_most(10, "a multiple of Bmsy, such as 0.5")] = 0.5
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
        BeforeValidator(listed),
        Field(min_length=1, max_length=20),
    ] = (10, 20, 100)
    quotas: Levels[NotNegative] | None = None
    efforts: Levels[Annotated[NotNegative, REMOVAL_RATE]] | None = None
    schedule: Levels[NotNegative] | None = None
    advice_year: Whole | None = None
    interim_catch: NotNegative | None = None
    extinct: Positive | None = None
    tolerance: Share = 0.05
    rule: Rule = Rule()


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
