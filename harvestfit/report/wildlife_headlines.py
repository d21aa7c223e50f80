"""The two answers that differ for a counted population: its size, and its risk of extinction."""

from harvestfit.report.document import Headline
from harvestfit.report.state import state_of
from harvestfit.report.wording import Wording


def size(words: Wording) -> Headline:
    state, tone = state_of(words.summary)
    known = words.summary.verdict.level != "unfit" and words.summary.wildlife
    key = "unknown" if not known else "trend" if known.trend else "known"
    number, trend = words.median(words.summary.status.B), words.say(f"report.status.{state}")
    return Headline(words.say(f"wildlife.size.{key}", number=number, trend=trend.lower()), tone)


def extinction(words: Wording, chance: float, horizon: int) -> Headline:
    text = words.say(
        "wildlife.risk.headline", chance=words.chance(chance), span=words.years(horizon)
    )
    tolerated = chance <= words.summary.thresholds.tolerance
    return Headline(text[0].upper() + text[1:], "plain" if tolerated else "bad")
