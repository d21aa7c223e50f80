"""The summary's keys on the three fits."""

from typing import Any, Literal

from harvestfit.results.schema.parts import Part, Quantiles


class ProfileEstimate(Part):
    """A least-squares estimate with its 95% profile interval. What has no limit is null."""

    value: float | None
    se: float | None
    interval: tuple[float | None, float | None]


class LeastSquaresFit(Part):
    P0: ProfileEstimate
    r: ProfileEstimate
    K: ProfileEstimate
    MSY: ProfileEstimate
    q: ProfileEstimate | None = None
    rss: float
    undetermined: list[str]
    undetermined_sides: dict[str, Literal["lower", "upper", "both"]]
    """Which end of each `undetermined` interval is open."""
    first_year: int


class CatchDrivenFit(LeastSquaresFit):
    q_stated: bool
    free_q: LeastSquaresFit | None
    """If `q_stated`, the same fit with q estimated."""


class CurveMcmc(Part):
    P0: Quantiles
    r: Quantiles
    K: Quantiles
    MSY: Quantiles
    ess_min: float | None
    rhat_max: float | None
    converged: bool
    priors: dict[str, dict[str, float]]
    prior_share: dict[str, float]
    """The share of each prior's variance that is left."""


class CurveFits(Part):
    index: str
    in_index_units: bool
    """No catchability was stated."""
    residuals: Literal["raw", "log"]
    least_squares: LeastSquaresFit
    mcmc: CurveMcmc


class ModelSummary(Part):
    growth: str
    shape: float
    dynamics: str
    preset: str | None
    error: bool = False


class Estimates(Part):
    r: Quantiles
    K: Quantiles
    MSY: Quantiles
    Bmsy: Quantiles
    Fmsy: Quantiles
    B_Bmsy: Quantiles
    """At the start of the last year."""
    F_Fmsy: Quantiles
    """Over the last year."""
    initial_depletion: Quantiles
    sigma: Quantiles
    """The process error, whose autocorrelation is `rho`."""
    rho: Quantiles
    shape: Quantiles | None = None
    catch_multiplier: Quantiles | None = None


class IndexRow(Part):
    index: str
    q: Quantiles
    tau: Quantiles
    catchability: float | None
    creep: Quantiles | None = None
    hyperstability: Quantiles | None = None


class CovariateRow(Part):
    """What one sd of a covariate adds to the log of the stock's yearly growth."""

    covariate: str
    lag: int
    effect: Quantiles


class TrackRecord(Part):
    """How the default model has done against full assessments of stocks it did not learn from."""

    stocks: int
    factor: dict[str, float]
    """The median factor between our median and the assessment's value."""
    coverage: dict[str, float]
    """The share of the assessments' values inside our wider 90% ranges."""
    off_by_two: dict[str, float] | None = None
    """For each verdict, the share whose MSY or B/Bmsy was off by a factor over 2."""
    p_far_off: float | None = None
    """This stock's own chance of that, from its wider ranges."""


class IndexFitRow(Part):
    index: str
    year: int
    observed: float | None
    predicted: Quantiles
    """With observation error."""


class SamplerSummary(Part):
    ess_min: float | None
    """The least bulk ESS of r, K and MSY."""
    ess_tail_min: float | None
    rhat_max: float | None
    converged: bool
    pooled: bool
    """False if the `ensembles` disagree. Results are then from the likeliest."""
    ensembles: list[Estimates]
    draws: int
    evaluations: int


class Peer(Part):
    """The same stock under the JABBA preset."""

    estimates: Estimates
    disagrees: bool
    """Whether its median is on the other side of Bmsy or of Fmsy from this assessment's."""
    disagrees_on: tuple[Literal["B_Bmsy", "F_Fmsy"], ...] = ()


class FitKeys(Part):
    curve: CurveFits | None
    """The logistic curve through one index, which ignores the catch."""
    catch_driven: CatchDrivenFit | None
    """The simple fit that removes each year's catch."""
    model: ModelSummary
    priors: dict[str, dict[str, Any]] | None
    """Each prior's parameters, and its `source`. A fixed parameter has none."""
    estimates: Estimates
    estimates_model_only: Estimates | None = None
    """Without the model's error."""
    peer: Peer | None = None
    """The fit under the JABBA preset. Null under that preset, for wildlife, without an index, or
    if it did not settle."""
    track_record: TrackRecord | None = None
    covariates: tuple[CovariateRow, ...] = ()
    indices: list[IndexRow]
    sampler: SamplerSummary | None
    index_fit: list[IndexFitRow]
