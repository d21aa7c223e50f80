"""A stock's state in a word, which every page takes from here. ``report.status`` has the words."""

from harvestfit.report.document import Tone
from harvestfit.results.schema import Summary

_STATES: tuple[tuple[float, str, Tone], ...] = (
    (0.95, "overfished", "bad"),
    (0.6, "probably_overfished", "bad"),
    (0.4, "borderline", "warn"),
    (0.05, "probably_healthy", "good"),
    (0.0, "healthy", "good"),
)
"""The least chance of being overfished at which each state is named."""


def state_of(summary: Summary) -> tuple[str, Tone]:
    if summary.verdict.level == "unfit":
        if summary.stopgap and summary.stopgap.rule == "closure":
            return "depleted", "bad"
        return "unknown", "plain"
    if summary.status.p_collapsed > 0.5:
        return "collapsed", "bad"
    overfished = summary.status.p_overfished
    return next((name, tone) for least, name, tone in _STATES if overfished >= least)
