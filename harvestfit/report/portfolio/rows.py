"""One small row for each stock of a study, worst first."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from pathlib import Path

from harvestfit.errors import InputError
from harvestfit.report.state import state_of
from harvestfit.results import read_summary
from harvestfit.results.schema import Summary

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
    tone: str | None = None

    @property
    def catch(self) -> float | None:
        return self.stopgap if self.advice is None else self.advice

    @property
    def groups(self) -> list[str]:
        """The stock's ``GROUPS``. The fishing pressure of an unfit stock is not known."""
        if self.tone is None:
            return []
        overfishing = self.verdict != "unfit" and (self.p_overfishing or 0) > 0.5
        return [_GROUP_OF_TONE.get(self.tone, "unknown"), *["overfishing"] * overfishing]


COLUMNS = [field.name for field in fields(PortfolioRow) if field.name != "tone"]
"""The columns of ``portfolio.csv``."""


def _summarised(folder: str, summary: Summary) -> PortfolioRow:
    status, size, pressure = summary.status, summary.status.B_Bmsy, summary.estimates.F_Fmsy
    state, tone = state_of(summary)
    return PortfolioRow(
        folder,
        summary.stock,
        summary.verdict.level,
        status.year,
        *(size.q50, size.q025, size.q975, status.p_overfished),
        *(pressure.q50, pressure.q025, pressure.q975, status.p_overfishing),
        MSY=summary.estimates.MSY.q50,
        advice=summary.advice.catch if summary.advice else None,
        safe_quota=summary.advice.safe_quota if summary.advice else None,
        unit=summary.unit,
        language=summary.language,
        cause=" ".join(summary.verdict.reasons),
        state=state,
        tone=tone,
        stopgap=summary.stopgap.catch if summary.stopgap else None,
        change=getattr(summary.advice or summary.stopgap, "change", None),
    )


def _failed(folder: str, cause: str) -> PortfolioRow:
    return PortfolioRow(folder, folder, FAILED, cause=cause)


def _read(results: Path, folder: str) -> PortfolioRow:
    """Read one stock. A damaged summary fails that stock alone."""
    try:
        return _summarised(folder, read_summary(results / folder))
    except (InputError, OSError) as error:
        return _failed(folder, str(error))


def _badness(row: PortfolioRow) -> tuple[bool, bool, float, float, str]:
    """Rank an unfit stock above every trusted one, since it may look healthy and have collapsed."""
    trust = row.verdict != FAILED, row.verdict != "unfit"
    return *trust, -(row.p_overfished or 0), row.B_Bmsy or 0, row.stock


def read_rows(
    results: Path, finished: Sequence[str], failures: Mapping[str, str]
) -> list[PortfolioRow]:
    """Return the failures, the unfit, then the rest from the likeliest to be overfished."""
    rows = [_failed(folder, cause) for folder, cause in failures.items()]
    rows += [_read(results, folder) for folder in set(finished) - set(failures)]
    return sorted(rows, key=_badness)
