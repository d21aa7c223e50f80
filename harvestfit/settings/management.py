"""The settings of what is projected and advised. None of them changes a fit."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    StrictBool,
    TypeAdapter,
    field_validator,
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

Target = Annotated[Positive, at_most(10, "a multiple of Fmsy, such as 0.8")]
Trigger = Annotated[Positive, at_most(10, "a multiple of Bmsy, such as 0.5")]
Percentile = Annotated[Number, Field(gt=0, lt=100)]
Every = Annotated[Whole, Field(ge=1, le=10)]

SHORTEST_SAFE_HORIZON = 10
INDEX_KINDS = ("rb", "two_over_three", "harvest_rate")
RESERVED_NAMES = ("closure", "last_catch", "known_biomass", "model", "stopgap")
"""The rules that assessments test, whose names no rule of the user's may take."""


class Rule(Section):
    """The harvest control rule. Biomass is in units of Bmsy, and ``target`` of Fmsy."""

    target: Target = 1.0
    trigger: Trigger = 0.5
    limit: NotNegative = 0.3
    percentile: Percentile = 35.0
    every: Every = 1
    most_change: Share | None = None
    cap_at_record: StrictBool = True

    @model_validator(mode="after")
    def _limit_below_trigger(self) -> Self:
        if self.limit > self.trigger:
            raise ValueError("limit is above trigger; lower the limit or raise the trigger")
        return self


_KEYS_OF_KIND = {
    "model": tuple(Rule.model_fields),
    "rb": ("index", "every"),
    "two_over_three": ("index", "every"),
    "harvest_rate": ("index", "share", "every"),
    "escapement": ("index", "keep", "rate"),
    "constant": ("catch",),
}
_NEEDED = {"escapement": "keep", "constant": "catch"}


class OwnRule(Section):
    """A rule of the user's, to be tested in the closed loop. Its kind says which keys it takes."""

    kind: Literal["model", "rb", "two_over_three", "harvest_rate", "escapement", "constant"]
    index: str | None = None
    keep: NotNegative | None = None
    rate: Share | None = None
    catch: NotNegative | None = None
    share: Annotated[Positive, at_most(10, "a multiple of the recent rate, as 0.8")] | None = None
    target: Target | None = None
    trigger: Trigger | None = None
    limit: NotNegative | None = None
    percentile: Percentile | None = None
    every: Every | None = None
    most_change: Share | None = None
    cap_at_record: StrictBool | None = None

    @model_validator(mode="after")
    def _keys_suit_the_kind(self) -> Self:
        keys, needed = _KEYS_OF_KIND[self.kind], _NEEDED.get(self.kind)
        if useless := [key for key in self.stated() if key not in keys]:
            takes = f"which takes {', '.join(keys)}"
            raise ValueError(f'{useless[0]} has no effect with kind = "{self.kind}", {takes}')
        if needed and needed not in self.stated():
            raise ValueError(f'kind = "{self.kind}" needs {needed}, in the unit of the catch')
        return self

    def stated(self) -> dict[str, Any]:
        return self.model_dump(exclude={"kind"}, exclude_none=True)

    def over(self, rule: Rule) -> Rule:
        """Return a rule of the kind "model": the stock's own, with these keys in place of its."""
        return rule.model_copy(update=self.stated())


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
    interim: Literal["catch", "F"] = "catch"
    interim_catch: NotNegative | Levels[NotNegative] | None = None
    last_advice: NotNegative | None = None
    extinct: Positive | None = None
    tolerance: Share = 0.05
    rule: Rule = Rule()

    @field_validator("interim_catch", mode="plain")
    @classmethod
    def _number_or_list(cls, value: Any) -> Any:
        """Choose the form first, so that an error speaks only of the one that was meant."""
        form: Any = Levels[NotNegative] if isinstance(value, list | tuple) else NotNegative | None
        return TypeAdapter(form).validate_python(value)

    @model_validator(mode="after")
    def _one_interim(self) -> Self:
        if self.interim == "F" and self.interim_catches:
            raise ValueError('interim_catch has no effect with interim = "F"; keep one of them')
        return self

    @property
    def interim_catches(self) -> tuple[float, ...]:
        return () if self.interim_catch is None else tuple(listed(self.interim_catch))

    @property
    def safe_horizon(self) -> int:
        """The years over which a quota must be safe: the first horizon of ten years or more."""
        long_enough = (years for years in self.horizons if years >= SHORTEST_SAFE_HORIZON)
        return min(long_enough, default=SHORTEST_SAFE_HORIZON)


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
