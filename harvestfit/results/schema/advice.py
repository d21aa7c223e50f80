"""The summary's keys on the advised catch, its alternatives, and the test of its rule."""

from typing import Literal

from pydantic import Field

from harvestfit.results.schema.parts import FanRow, Part, Quantiles, StoredMessage


class SurveyRow(Part):
    survey: float
    catch: float


class GivenCatch(Part):
    """What the advice and the stopgap share."""

    year: int
    catch: float | None
    """The whole removal. Null only while a named rule waits for the advice year's survey."""
    by_survey: list[SurveyRow] | None = None
    """Until then, the catch for each result of that survey."""
    recorded: float | None = None
    """The quota to set, where `[catch] multiplier` says that only this much would be recorded."""
    change: float | None = None
    """0.1 is 10% over the last whole removal."""
    effort: Quantiles | None = None
    """The effort that would take the catch, where the table has effort."""
    every: int = 1
    """The years for which it stands."""
    rule: str
    """The name of your rule; or else the model's formula, or the stopgap's kind."""
    kind: str | None = None
    """As under `[rules]`."""
    chosen: Literal["best", "safest", "stated"] | None = None
    """The rule with the most catch that passes its test, the safest where none passes, or the one
    that the settings name. Null for the default stopgap."""
    working: dict[str, float] = Field(default_factory=dict)
    """Each step of the arithmetic of a rule that needs no model, by name."""


class AdviceSummary(GivenCatch):
    settings: dict[str, float] | None = None
    """The `target`, `trigger`, `limit` and `percentile` of a rule of the kind `model`."""
    multiplier: float | None = None
    """Its share of Fmsy."""
    uncapped: float | None = None
    cap: str | None = None
    """What moved it from `uncapped`: `most_change` or `record`."""
    ices_catch: float | None = None
    """What `[risk.rule]` gives as it stands, which by default is ICES's figure."""
    safe_quota: float | None
    """The largest constant quota, up to the median MSY, whose risk of collapse within
    `safe_horizon` years is under the tolerance."""
    safe_horizon: int | None = None
    """5 / r years, or the first horizon of ten years or more if that is longer."""
    closure_risk: float | None = None
    added_quota: float | None = None
    """If even `closure_risk` is over the tolerance, the largest quota that adds less than that."""


class StopgapSummary(GivenCatch):
    reason: str
    reason_message: StoredMessage
    indices: list[str]
    since: int | None = None
    """The advice year in which its rate was set."""


class PastAdviceRow(Part):
    year: int
    catch: float
    kind: Literal["advice", "stopgap", "stated"]
    """From `history/`, or stated in the settings."""


class CatchOptionRow(Part):
    name: str
    """`advice` or `stopgap`, `zero`, `fmsy`, `last_f`, `last_catch`, `minus_20` or `plus_20`."""
    catch: float
    change: float | None
    F_Fmsy: float | None
    B_Bmsy_next: Quantiles
    """At the start of the next year, as is `p_below_limit`."""
    p_below_limit: float


class RuleRow(Part):
    rule: str
    kind: str
    world: str
    """Each world's limit and Bmsy are its own truth's, so `fitted` continues `status_model_only`
    and `misjudged` continues `status`."""
    horizon: int
    p_collapse: float
    p_extinct: float | None = None
    p_below_limit: float
    p_green: float
    p_ever_below_limit: float
    """In any year after the first."""
    added_risk: float
    """The most that it adds, in any year up to the horizon, to a closure's `p_below_limit`."""
    worst_year: int | None = None
    """The year in which it adds that."""
    mean_catch: float
    variability: float
    """The median yearly change, over the catch."""
    first_catch: float
    futures: int
    p_thinned: float
    """The share of futures in which the loop's assessment was rough."""


class SaferRule(Part):
    settings: dict[str, float]
    added_risk: float
    mean_catch: float
    first_catch: float


class RuleTest(Part):
    rule: str
    horizon: int
    p_below_limit: float
    closure_p_below_limit: float
    added_risk: float
    worst_year: int | None = None
    too_risky: bool
    """`added_risk` is over the tolerance."""
    p_collapse: float | None = None
    p_extinct: float | None = None
    misjudged_added_risk: float | None = None
    """`added_risk` in the world where the model's error is real."""
    ices_added_risk: float | None = None
    """`added_risk` of `[risk.rule]` as it stands."""
    fan: list[FanRow] = Field(default_factory=list)
    safer: SaferRule | None
    """Where a stated rule of the kind `model` is too risky, the best settings that would pass."""
    own_rules: list[str]
    lag: int
    """The years by which the rules' data trail."""
    indices: list[str]
    assumed_survey: bool
    p_thinned: float


class AdviceKeys(Part):
    advice: AdviceSummary | None
    """Null for an unfit stock."""
    stopgap: StopgapSummary | None = None
    """Null unless the stock is unfit."""
    past_advice: tuple[PastAdviceRow, ...] = ()
    """The advice of earlier years, oldest first."""
    catch_options: list[CatchOptionRow] = Field(default_factory=list)
    rules: list[RuleRow] = Field(default_factory=list)
    """Each rule's results in the closed loop."""
    rule_test: RuleTest | None = None
    """The risk of following the rule behind the catch."""
