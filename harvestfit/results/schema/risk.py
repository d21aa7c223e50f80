"""The summary's keys on status and risk."""

from pydantic import Field, PositiveFloat

from harvestfit.results.schema.advice import AdviceKeys
from harvestfit.results.schema.parts import FanRow, Part, Quantiles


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
    """B is under Bmsy."""
    p_overfishing: float | None
    """F was over Fmsy in the last year of data, `kobe_year`."""
    p_below_limit: float
    p_collapsed: float
    """From the fit's own draws, as in every future."""
    interim_years: list[int]
    """Years with no recorded catch, which were given `interim_catches`."""
    interim_catch: float | None
    interim: str = "catch"
    interim_catches: list[float] = Field(default_factory=list)
    kobe: Quadrants | None = None
    kobe_year: int | None = None


class Thresholds(Part):
    collapse: float
    """A share of K."""
    extinct: float | None
    """An amount, or null for a millionth of K."""
    limit: float
    """A share of Bmsy."""
    tolerance: float
    horizons: list[int]
    effective_draws: PositiveFloat


class PolicyRow(Part):
    policy: str
    """`closure`, `quota`, `effort`, `schedule` or `rule`."""
    level: float | None


class RiskRow(PolicyRow):
    """Extinction and collapse are by the horizon, and the others in that year. Each `_se` is a
    Monte Carlo error.
    """

    horizon: int
    p_extinct: float
    p_collapse: float
    p_below_limit: float
    p_rebuilt: float
    """B is at least Bmsy."""
    p_green: float
    """Rebuilt, and with no overfishing."""
    p_halved: float | None = None
    """B is under half of its size at the start."""
    p_beyond_fleet: float | None = None
    """By then, F has ever been over 1.5 times the greater of Fmsy and the highest past F."""
    p_extinct_se: float
    p_collapse_se: float
    p_below_limit_se: float
    p_rebuilt_se: float
    p_green_se: float
    p_halved_se: float | None = None
    p_beyond_fleet_se: float | None = None


class TimesRow(PolicyRow):
    extinction: Quantiles
    collapse: Quantiles
    rebuilding: Quantiles
    """Until it is first at Bmsy, even if it then falls back."""
    to_bmsy: int | None = None
    """The fewest years after which it is more likely than not to be at or above Bmsy."""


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


class OptionRow(PolicyRow):
    name: str
    """`closure`, `advice`, `safe_quota` or `added_quota`, `last_catch`, `msy` or `rule`."""
    risk: list[RiskRow]
    times: TimesRow
    fan: list[FanRow]


class YieldRow(Part):
    catch: float = Field(alias="yield")
    p_sustainable: float
    """The yield is at most MSY."""
    p_survives: float
    """The stock is also above the tipping point."""
    tipping_point: Quantiles | None
    stable: Quantiles | None
    effort: Quantiles | None
    recovery_quota: Quantiles | None
    recovery_effort: Quantiles | None


class SteadyStates(Part):
    largest_survivable_quota: Quantiles
    reference: YieldRow
    """For the last catch, or half of MSY if there is none, over the draws that sustain it."""
    by_yield: list[YieldRow]
    """For a range of steady catches, each capped at the draw's own MSY."""


class MarketRow(Part):
    outcome: str
    """`single_firm`, `competitive` or `cooperative`."""
    catch_now: Quantiles
    profit_now: Quantiles
    biomass: Quantiles
    catch: Quantiles
    profit: Quantiles
    p_lost: float
    p_formulas_hold: float
    """No firm's sales are negative."""
    risk: list[RiskRow]


class RiskKeys(AdviceKeys):
    status: Status
    """At the start of the advice year."""
    status_model_only: Status | None = None
    """The same without the model's error."""
    thresholds: Thresholds
    risk: list[RiskRow]
    """Futures are the fit's own draws. Their B/Bmsy and F/Fmsy are judged with the model's error,
    as `status` is; collapse and extinction are not."""
    times: list[TimesRow]
    """The years until each event; null past the longest horizon."""
    risk_sources: list[RiskSourcesRow]
    """Risks from the `best_estimates` alone, with uncertain `parameters`, and with `process_error`
    too.
    """
    kobe_matrix: list[KobeRow]
    options: list[OptionRow]
    """The decision table. An unfit stock has no row that advises."""
    theory: SteadyStates
    """Steady states, without process error."""
    economics: list[MarketRow] | None
    """Null without `[economics]`."""
