"""A stock's state in a word, which every page takes from here. ``report.status`` has the words."""

from harvestfit.report.document import Tone
from harvestfit.results.schema import Summary
from harvestfit.results.schema.wildlife import WildlifeSummary

_STATES: tuple[tuple[float, str, Tone], ...] = (
    (0.95, "overfished", "bad"),
    (0.6, "probably_overfished", "bad"),
    (0.4, "borderline", "warn"),
    (0.05, "probably_healthy", "good"),
    (0.0, "healthy", "good"),
)
"""The least chance of being overfished at which each state is named."""
_REDUCED, _STEADY = 0.3, 0.01


def _of_herd(herd: WildlifeSummary) -> tuple[str, Tone]:
    """Name a counted population's trend, where that has a chance of three in four."""
    if (herd.share_of_peak.q50 or 0) < _REDUCED:
        return "reduced", "bad"
    if herd.trend is None:
        return "no_trend", "plain"
    if (herd.trend.q25 or 0) > _STEADY:
        return "growing", "good"
    return ("declining", "warn") if (herd.trend.q75 or 0) < -_STEADY else ("steady", "good")


def state_of(summary: Summary) -> tuple[str, Tone]:
    if summary.verdict.level == "unfit":
        if summary.stopgap and summary.stopgap.rule == "closure":
            return "depleted", "bad"
        return "unknown", "plain"
    if summary.wildlife:
        return _of_herd(summary.wildlife)
    if summary.status.p_collapsed > 0.5:
        return "collapsed", "bad"
    overfished = summary.status.p_overfished
    return next((name, tone) for least, name, tone in _STATES if overfished >= least)
