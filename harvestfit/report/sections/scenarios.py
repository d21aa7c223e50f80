"""The scenarios side by side, and their pool."""

import json
from collections.abc import Iterator
from typing import Any

from harvestfit.report.document import Bullets, Cell, ReportSection, ReportTable, Tone
from harvestfit.report.sections.parts import gallery, section
from harvestfit.report.stock_report import StockReport
from harvestfit.results.schema.scenarios import ScenarioRow
from harvestfit.text import numbers

_TONES: dict[str, Tone] = {"fit": "plain", "caution": "warn", "unfit": "bad", "failed": "bad"}


def _as_typed(settings: dict[str, Any], prefix: str = "") -> Iterator[str]:
    """Yield the settings that a scenario changes, as dotted keys with their values."""
    for key, value in settings.items():
        if isinstance(value, dict):
            yield from _as_typed(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key} = {json.dumps(value, ensure_ascii=False)}"


def _results(report: StockReport, name: Cell, weight: float, verdict: str, row: Any) -> list[Cell]:
    cells = [name, Cell(numbers.percent(weight, report.language))]
    cells.append(Cell(report.say(f"report.scenarios.{verdict}"), tone=_TONES[verdict]))
    if row.estimates is None or row.status is None:
        return cells + [Cell("–")] * 4
    ratios = (Cell(report.ratio(each.q50)) for each in (row.estimates.B_Bmsy, row.estimates.F_Fmsy))
    return [
        *cells,
        report.estimate_cell(row.estimates.MSY),
        *ratios,
        report.chance_cell(row.status.p_overfished),
    ]


def _definitions(report: StockReport, rows: list[ScenarioRow]) -> Iterator[str]:
    """Say what each scenario changes. In a grid, that is what each level of an axis changes."""
    shared: dict[str, list[str]] = {}
    for row in rows:
        changes = list(_as_typed(row.settings))
        for name in [f"{axis}: {level}" for axis, level in row.levels.items()] or [row.name]:
            shared[name] = [change for change in shared.get(name, changes) if change in changes]
    for name, changes in sorted(shared.items(), key=lambda entry: entry[0].partition(": ")[0]):
        yield f"{name} — {'; '.join(changes) or report.say('report.scenarios.unchanged')}"


def scenarios(report: StockReport) -> ReportSection | None:
    summary = report.summary
    if not (each := list(summary.scenarios)):
        return None
    rows = [_results(report, Cell(row.name), row.weight, row.verdict, row) for row in each]
    pool = Cell(report.say("report.scenarios.pool"), chosen=True)
    rows.append(_results(report, pool, 1.0, summary.verdict.level, summary))
    columns = "scenario", "weight", "verdict", "msy", "size", "pressure", "overfished"
    failures = [reason for row in each if row.verdict == "failed" for reason in row.reasons]
    return section(
        report,
        "scenarios",
        ReportTable("", report.cells("scenarios", *columns), rows),
        Bullets("", failures) if failures else None,
        gallery("scenarios", "kobe_scenarios"),
        Bullets(report.say("report.scenarios.changes"), list(_definitions(report, each))),
    )
