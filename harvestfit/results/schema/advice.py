"""The summary's keys on the advised catch, its alternatives, and the test of its rule."""

from pydantic import Field

from harvestfit.results.schema.parts import Part, Quantiles, StoredMessage


class AdviceSummary(Part):
    year: int
    catch: float
    rule: str
    safe_quota: float | None
    change: float | None = None
    every: int = 1
    multiplier: float | None = None
    uncapped: float | None = None
    cap: str | None = None
    safe_horizon: int | None = None
    closure_risk: float | None = None
    added_quota: float | None = None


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


class CatchOptionRow(Part):
    name: str
    catch: float
    change: float | None
    F_Fmsy: float | None
    B_Bmsy_next: Quantiles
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
    added_risk: float
    mean_catch: float
    variability: float
    first_catch: float
    futures: int
    p_thinned: float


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
    own_rules: list[str]
    lag: int
    indices: list[str]
    assumed_survey: bool
    p_thinned: float


class AdviceKeys(Part):
    advice: AdviceSummary | None
    stopgap: StopgapSummary | None = None
    catch_options: list[CatchOptionRow] = Field(default_factory=list)
    rules: list[RuleRow] = Field(default_factory=list)
    rule_test: RuleTest | None = None
