"""One small row for each stock of a study, worst first."""

import json
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from harvestfit.errors import InputError
from harvestfit.report.compare.wording import largest_cause
from harvestfit.report.headlines import Headlines, Risk
from harvestfit.report.state import state_of
from harvestfit.results import read_summary
from harvestfit.results.schema import Summary
from harvestfit.text import LANGUAGES, Message, message

FAILED = "failed"
VERDICTS = (FAILED, "unfit", "caution", "fit")
GROUPS = ("overfished", "borderline", "not_overfished", "overfishing", "unknown")
"""What the index counts and filters the stocks by."""
_GROUP_OF_TONE = {"bad": "overfished", "warn": "borderline", "good": "not_overfished"}


@dataclass(frozen=True)
class PortfolioRow:
    """One stock on the index. A failed stock has a cause and no number."""

    stock: str
    name: str
    verdict: str
    year: int | None = None
    B_Bmsy: float | None = None
    B_Bmsy_q025: float | None = None
    B_Bmsy_q975: float | None = None
    p_overfished: float | None = None
    F_Fmsy: float | None = None
    F_Fmsy_q025: float | None = None
    F_Fmsy_q975: float | None = None
    p_overfishing: float | None = None
    MSY: float | None = None
    advice: float | None = None
    safe_quota: float | None = None
    unit: str | None = None
    language: str | None = None
    cause: str = ""
    state: str | None = None
    stopgap: float | None = None
    change: float | None = None
    last_catch: float | None = None
    last_advice: float | None = None
    change_from_advice: float | None = None
    why: str | None = None
    horizon: int | None = None
    p_collapse: float | None = None
    p_extinct: float | None = None
    recorded: float | None = None
    """The quota to set, where it is less than the catch because some goes unrecorded."""
    tone: str | None = None
    risks: dict[str, Risk | None] = field(default_factory=dict)
    """The risks of the advice, worded in each language."""
    doubts: tuple[Message, ...] = ()
    """The suspect values on which the answer hangs."""

    @property
    def unfit(self) -> bool:
        return self.verdict == "unfit"

    @property
    def suspects(self) -> str:
        return "; ".join(
            f"{doubt.values['series']} {doubt.values['year']}" for doubt in self.doubts
        )

    @property
    def catch(self) -> float | None:
        return self.stopgap if self.advice is None else self.advice

    @property
    def groups(self) -> list[str]:
        """The stock's ``GROUPS``. The fishing pressure of an unfit stock is not known."""
        if self.tone is None:
            return []
        overfishing = not self.unfit and (self.p_overfishing or 0) > 0.5
        return [_GROUP_OF_TONE.get(self.tone, "unknown"), *["overfishing"] * overfishing]


_FOR_PAGES = ("tone", "risks", "doubts")
COLUMNS = [*(f.name for f in fields(PortfolioRow) if f.name not in _FOR_PAGES), "suspects"]
"""The columns of ``portfolio.csv``."""


def _summarised(folder: str, summary: Summary, why: str | None) -> PortfolioRow:
    facts = Headlines(summary)
    status, size, pressure = summary.status, summary.status.B_Bmsy, summary.estimates.F_Fmsy
    state, tone = state_of(summary)
    last_catch = facts.options.get("last_catch")
    last_advice = summary.past_advice[-1].catch if summary.past_advice else None
    quota, risk = facts.quota, facts.risk
    ratios: dict[str, Any] = {
        "B_Bmsy": size.q50,
        "B_Bmsy_q025": size.q025,
        "B_Bmsy_q975": size.q975,
        "p_overfished": status.p_overfished,
        "F_Fmsy": pressure.q50,
        "F_Fmsy_q025": pressure.q025,
        "F_Fmsy_q975": pressure.q975,
        "p_overfishing": status.p_overfishing,
    }
    return PortfolioRow(
        stock=folder,
        name=summary.stock,
        verdict=summary.verdict.level,
        year=status.year,
        **({} if summary.wildlife else ratios),
        MSY=facts.msy.q50 if facts.msy else None,
        advice=summary.advice.catch if summary.advice else None,
        safe_quota=summary.advice.safe_quota if summary.advice else None,
        unit=summary.unit,
        language=summary.language,
        cause=" ".join(summary.verdict.reasons),
        state=state,
        tone=tone,
        stopgap=summary.stopgap.catch if summary.stopgap else None,
        change=getattr(facts.given, "change", None),
        last_catch=last_catch.level if last_catch else None,
        last_advice=last_advice,
        change_from_advice=quota / last_advice - 1 if last_advice and quota is not None else None,
        why=why,
        recorded=facts.given.recorded if facts.given else None,
        horizon=risk.horizon if risk else None,
        p_collapse=risk.p_collapse if risk else None,
        p_extinct=risk.p_extinct if risk else None,
        risks={language: Headlines(summary, language).risk for language in LANGUAGES},
        doubts=tuple(
            message("suspects.short", series=row.series, year=row.year, value=row.value)
            for row in summary.suspects
            if row.decisive
        ),
    )


def _why(folder: Path) -> str | None:
    """Return the largest cause of the change since the last advice year, if there was one."""
    with suppress(OSError, LookupError, TypeError, ValueError):
        return largest_cause(json.loads((folder / "change.json").read_bytes()))
    return None


def _failed(results: Path, folder: str, cause: str) -> PortfolioRow:
    """Return a failure. The page is handed on, so its paths start from the study."""
    study = results.absolute().parent
    within = cause.replace(f"{study}{os.sep}", "") if study.name else cause
    return PortfolioRow(folder, folder, FAILED, cause=within)


def _read(results: Path, folder: str) -> PortfolioRow:
    """Read one stock. A damaged summary fails that stock alone."""
    try:
        return _summarised(folder, read_summary(results / folder), _why(results / folder))
    except (InputError, OSError) as error:
        return _failed(results, folder, str(error))


def _badness(row: PortfolioRow) -> tuple[bool, bool, float, float, str]:
    """Rank an unfit stock above every trusted one, since it may look healthy and have collapsed."""
    trust = row.verdict != FAILED, row.verdict != "unfit"
    return *trust, -(row.p_overfished or 0), row.B_Bmsy or 0, row.stock


def read_rows(
    results: Path, finished: Sequence[str], failures: Mapping[str, str]
) -> list[PortfolioRow]:
    """Return the failures, the unfit, then the rest from the likeliest to be overfished."""
    rows = [_failed(results, folder, cause) for folder, cause in failures.items()]
    rows += [_read(results, folder) for folder in set(finished) - set(failures)]
    return sorted(rows, key=_badness)


def language_of(rows: list[PortfolioRow]) -> str:
    """Return the language of most stocks, and English in a tie."""
    return max(LANGUAGES, key=[row.language for row in rows].count)
