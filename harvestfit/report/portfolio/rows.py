"""One small row for each stock of a study, worst first."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, get_args

from pydantic import ConfigDict, ValidationError
from pydantic.dataclasses import dataclass

from harvestfit.errors import InputError
from harvestfit.results import read_summary

Verdict = Literal["failed", "unfit", "caution", "fit"]
VERDICTS = get_args(Verdict)
FAILED: Verdict = "failed"


@dataclass(frozen=True, config=ConfigDict(allow_inf_nan=False))
class PortfolioRow:
    """The fields are the columns of ``portfolio.csv``. A failed stock has a cause and no number."""

    stock: str
    name: str
    verdict: Verdict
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


def _ranged(name: str, quantiles: dict[str, Any]) -> dict[str, Any]:
    return {name: quantiles["q50"], **{f"{name}_{q}": quantiles[q] for q in ("q025", "q975")}}


def _summarised(folder: str, summary: dict[str, Any]) -> PortfolioRow:
    status, estimates, verdict = summary["status"], summary["estimates"], summary["verdict"]
    advice = summary["advice"] or {}
    return PortfolioRow(
        folder,
        summary["stock"],
        verdict["level"],
        status["year"],
        **_ranged("B_Bmsy", status["B_Bmsy"]),
        p_overfished=status["p_overfished"],
        **_ranged("F_Fmsy", estimates["F_Fmsy"]),
        p_overfishing=status["p_overfishing"],
        MSY=estimates["MSY"]["q50"],
        advice=advice.get("catch"),
        safe_quota=advice.get("safe_quota"),
        unit=summary["unit"],
        language=summary["language"],
        cause=" ".join(verdict["reasons"]),
    )


def _failed(folder: str, cause: str) -> PortfolioRow:
    return PortfolioRow(folder, folder, FAILED, cause=cause)


def _read(results: Path, folder: str) -> PortfolioRow:
    """Read one stock. A damaged summary fails that stock alone."""
    try:
        return _summarised(folder, read_summary(results / folder).model_dump())
    except (InputError, OSError) as error:
        return _failed(folder, str(error))
    except (AttributeError, KeyError, TypeError, ValidationError):
        return _failed(folder, f"{folder}/summary.json is damaged. Assess the stock again.")


def _badness(row: PortfolioRow) -> tuple[bool, bool, float, float, str]:
    """An unfit stock may look healthy and have collapsed, so its numbers cannot rank it as safe."""
    trust = row.verdict != FAILED, row.verdict != "unfit"
    return *trust, -(row.p_overfished or 0), row.B_Bmsy or 0, row.stock


def read_rows(
    results: Path, finished: Sequence[str], failures: Mapping[str, str]
) -> list[PortfolioRow]:
    """Return the failures, the unfit, then the rest from the likeliest to be overfished."""
    rows = [_failed(folder, cause) for folder, cause in failures.items()]
    rows += [_read(results, folder) for folder in set(finished) - set(failures)]
    return sorted(rows, key=_badness)
