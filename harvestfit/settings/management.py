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
    invalid,
    listed,
    such_as,
)

Target = Annotated[Positive, at_most(10, such_as("fmsy"))]
Trigger = Annotated[Positive, at_most(10, such_as("bmsy"))]
Percentile = Annotated[Number, Field(gt=0, lt=100)]
Every = Annotated[Whole, Field(ge=1, le=10)]

LONGEST_HORIZON = 1000
INDEX_KINDS = ("rb", "two_over_three", "harvest_rate")
RESERVED_NAMES = ("closure", "last_catch", "known_biomass", "model", "ices_rule", "stopgap")
"""The rules that assessments test, whose names no rule of the user's may take."""


class ControlRule(Section):
    """The model's control rule: F = target · Fmsy · min(1, B / (trigger · Bmsy)), or 0 under the
    limit.
    """

    target: Target = 1.0
    """In units of Fmsy."""
    trigger: Trigger = 0.5
    """In units of Bmsy."""
    limit: NotNegative = 0.3
    """In units of Bmsy; at most the trigger."""
    percentile: Percentile = 35.0
    """The advice is this percentile of the catch at that F."""
    every: Every = 1
    """The years between assessments, up to 10."""
    most_change: Share | None = None
    """The most that the advice may change, such as 0.15. It limits no cut under the trigger."""
    cap_at_record: StrictBool = True
    """The advice never exceeds the largest catch on record."""

    @model_validator(mode="after")
    def _limit_below_trigger(self) -> Self:
        if self.limit > self.trigger:
            raise invalid("limit")
        return self


_KEYS_OF_KIND = {
    "model": tuple(ControlRule.model_fields),
    "rb": ("index", "every"),
    "two_over_three": ("index", "every"),
    "harvest_rate": ("index", "share", "every"),
    "escapement": ("index", "keep", "rate"),
    "constant": ("catch",),
}
_NEEDED = {"escapement": "keep", "constant": "catch"}


class OwnRule(Section):
    """A [rule of your own](advice.md). The kind `model` takes the keys of `[risk.rule]`."""

    kind: Literal["model", "rb", "two_over_three", "harvest_rate", "escapement", "constant"]
    """What the rule follows."""
    index: str | None = None
    """The index to follow; by default the running ones."""
    keep: NotNegative | None = None
    """For `escapement`, the biomass that must remain."""
    rate: Share | None = None
    """For `escapement`, the largest share of the survey that is taken; by default 0.35."""
    catch: NotNegative | None = None
    """For `constant`, the yearly catch."""
    share: Annotated[Positive, at_most(10, such_as("recent_rate"))] | None = None
    """For `harvest_rate`, the share of the recent rate; by default 0.6."""
    target: Target | None = None
    trigger: Trigger | None = None
    limit: NotNegative | None = None
    percentile: Percentile | None = None
    every: Every | None = None
    """The years for which a quota stands."""
    most_change: Share | None = None
    cap_at_record: StrictBool | None = None

    @model_validator(mode="after")
    def _keys_suit_the_kind(self) -> Self:
        keys, needed = _KEYS_OF_KIND[self.kind], _NEEDED.get(self.kind)
        if useless := [key for key in self.stated() if key not in keys]:
            raise invalid("idle_key", name=useless[0], kind=self.kind, keys=list(keys))
        if needed and needed not in self.stated():
            raise invalid("needed_key", name=needed, kind=self.kind)
        return self

    def stated(self) -> dict[str, Any]:
        return self.model_dump(exclude={"kind"}, exclude_none=True)

    def over(self, rule: ControlRule) -> ControlRule:
        """Return a rule of the kind "model": the stock's own, with these keys in place of its."""
        return rule.model_copy(update=self.stated())


class Risk(Section):
    """What is projected from the start of the advice year, and what counts as harm."""

    collapse: Share = 0.1
    """The stock has collapsed if it is ever under this share of K."""
    horizons: Annotated[
        tuple[Annotated[Whole, Field(ge=1, le=LONGEST_HORIZON)], ...],
        BeforeValidator(listed),
        Field(min_length=1, max_length=20),
    ] = (10, 20, 100)
    """Years ahead, up to 1,000."""
    quotas: Levels[NotNegative] | None = None
    """Constant catches to project; by default the last catch, and round steps to 1.5 MSY."""
    efforts: Levels[Annotated[NotNegative, REMOVAL_RATE]] | None = None
    """Constant removal rates (F) to project, not boats or days; by default steps to 2.2 Fmsy."""
    schedule: Levels[NotNegative] | None = None
    """A catch for each year in turn; the last holds from then on."""
    advice_year: Whole | None = None
    """By default the year after the table's last; or that year itself, if it has no catch yet but
    has the survey for a named `escapement` rule."""
    interim: Literal["catch", "F"] = "catch"
    """Whether years with no catch on record take `interim_catch`, or the last year's F."""
    interim_catch: NotNegative | Levels[NotNegative] | None = None
    """The catch of those years, or a list of one for each; by default the last catch."""
    last_advice: NotNegative | None = None
    """The last advised catch. A stopgap starts from it, and `most_change` is measured from it."""
    extinct: Positive | None = None
    """The stock is extinct under this size; by default a millionth of K."""
    generation_time: Annotated[Positive, at_most(100, such_as("years"))] | None = None
    """In years, for the Red List's horizons; by default from the life history."""
    tolerance: Share = 0.05
    """The most risk of collapse that a safe quota may have, and the most that a rule may add."""
    rule: ControlRule = ControlRule()

    @field_validator("interim_catch", mode="plain")
    @classmethod
    def _number_or_list(cls, value: Any) -> Any:
        """Choose the form first, so that an error speaks only of the one that was meant."""
        form: Any = Levels[NotNegative] if isinstance(value, list | tuple) else NotNegative | None
        return TypeAdapter(form).validate_python(value)

    @model_validator(mode="after")
    def _one_interim(self) -> Self:
        if self.interim == "F" and self.interim_catches:
            raise invalid("interim")
        return self

    @property
    def interim_catches(self) -> tuple[float, ...]:
        return () if self.interim_catch is None else tuple(listed(self.interim_catch))


class Economics(Section):
    """What one firm, competing firms and cooperating firms would take, under logistic growth."""

    prices: Positives
    """Each market's price with no supply."""
    price_slopes: Positives
    """How much each market's price falls for a unit of supply."""
    costs: Positives
    """Each firm's k: a harvest H from a stock x costs it k H²/x."""
    firms: Annotated[Whole, Field(ge=1, le=10_000)] | None = None
    """The number of firms, where they share one cost."""

    @model_validator(mode="after")
    def _lengths_agree(self) -> Self:
        if len(self.prices) != len(self.price_slopes):
            raise invalid("slopes")
        if self.firms is not None and len(self.costs) not in (1, self.firms):
            raise invalid("costs")
        return self

    @property
    def firm_costs(self) -> tuple[float, ...]:
        return self.costs * self.firms if self.firms and len(self.costs) == 1 else self.costs
