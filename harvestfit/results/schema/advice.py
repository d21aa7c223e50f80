"""The summary's keys on the advised catch, its alternatives, and the test of its rule."""

from typing import Literal

from pydantic import Field

from harvestfit.results.schema.parts import Part, Quantiles, StoredMessage


class AdviceSummary(Part):
    year: int
    catch: float
    rule: str
    safe_quota: float | None
    """The largest whose risk of collapse within `safe_horizon` years is under the tolerance."""
    change: float | None = None
    """0.1 is 10% over the last catch."""
    every: int = 1
    """The years for which it stands."""
    multiplier: float | None = None
    """Its share of Fmsy."""
    uncapped: float | None = None
    cap: str | None = None
    """What moved it from `uncapped`: `most_change` or `record`."""
    safe_horizon: int | None = None
    closure_risk: float | None = None
    added_quota: float | None = None
    """If even `closure_risk` is over the tolerance, the largest quota that adds less than that."""


class StopgapSummary(Part):
    year: int
    catch: float
    change: float | None
    every: int
    rule: str
    reason: str
    reason_message: StoredMessage
    indices: list[str]
    working: dict[str, float]
    """Each step of its arithmetic, by name."""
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
    horizon: int
    p_collapse: float
    p_below_limit: float
    p_green: float
    p_ever_below_limit: float
    """In any year after the first."""
    added_risk: float
    """`p_below_limit` less a closure's."""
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
    too_risky: bool
    safer: SaferRule | None
    """Settings for `[risk.rule]` that would pass."""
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
