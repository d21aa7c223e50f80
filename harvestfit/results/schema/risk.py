"""The summary's keys on status and risk."""

from pydantic import Field, PositiveFloat

from harvestfit.results.schema.advice import AdviceKeys
from harvestfit.results.schema.parts import Part, Quantiles


class Quadrants(Part):
    green: float
    yellow: float
    orange: float
    red: float


class Status(Part):
    year: int
    B: Quantiles
    B_Bmsy: Quantiles
    p_overfished: float
    p_overfishing: float | None
    p_below_limit: float
    p_collapsed: float
    interim_years: list[int]
    interim_catch: float | None
    interim: str = "catch"
    interim_catches: list[float] = Field(default_factory=list)
    kobe: Quadrants | None = None
    kobe_year: int | None = None


class Thresholds(Part):
    collapse: float
    extinct: float | None
    limit: float
    tolerance: float
    horizons: list[int]
    effective_draws: PositiveFloat


class PolicyRow(Part):
    policy: str
    level: float | None


class RiskRow(PolicyRow):
    horizon: int
    p_extinct: float
    p_collapse: float
    p_below_limit: float
    p_rebuilt: float
    p_green: float
    p_extinct_se: float
    p_collapse_se: float
    p_below_limit_se: float
    p_rebuilt_se: float
    p_green_se: float


class TimesRow(PolicyRow):
    extinction: Quantiles
    collapse: Quantiles
    rebuilding: Quantiles


class RiskSourcesRow(PolicyRow):
    horizon: int
    p_collapse: dict[str, float]
    p_extinct: dict[str, float]


class KobeRow(Part):
    quota: float
    year: int
    p_green: float
    p_not_overfished: float | None = None
    p_not_overfishing: float | None = None


class FanRow(Part):
    year: int
    B_Bmsy: Quantiles
    mean_catch: float


class OptionRow(PolicyRow):
    name: str
    risk: list[RiskRow]
    times: TimesRow
    fan: list[FanRow]


class YieldRow(Part):
    catch: float = Field(alias="yield")
    p_sustainable: float
    p_survives: float
    tipping_point: Quantiles | None
    stable: Quantiles | None
    effort: Quantiles | None
    recovery_quota: Quantiles | None
    recovery_effort: Quantiles | None


class SteadyStates(Part):
    largest_survivable_quota: Quantiles
    reference: YieldRow
    by_yield: list[YieldRow]


class MarketRow(Part):
    outcome: str
    catch_now: Quantiles
    profit_now: Quantiles
    biomass: Quantiles
    catch: Quantiles
    profit: Quantiles
    p_lost: float
    p_formulas_hold: float
    risk: list[RiskRow]


class RiskKeys(AdviceKeys):
    status: Status
    thresholds: Thresholds
    risk: list[RiskRow]
    times: list[TimesRow]
    risk_sources: list[RiskSourcesRow]
    kobe_matrix: list[KobeRow]
    options: list[OptionRow]
    theory: SteadyStates
    economics: list[MarketRow] | None
