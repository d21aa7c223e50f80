"""Harvest rules, side by side in the closed loop."""

from harvestfit.report.document import Cell, ReportSection, ReportTable
from harvestfit.report.sections.parts import section
from harvestfit.report.stock_report import StockReport
from harvestfit.results.schema.advice import RuleRow, RuleTest
from harvestfit.text import numbers


def _row(report: StockReport, test: RuleTest, row: RuleRow, largest: float) -> list[Cell]:
    name = row.rule if row.rule in test.own_rules else report.say(f"advice.rule.{row.rule}")
    kind = report.say(f"advice.rule.{row.kind}") if row.rule in test.own_rules else ""
    # For an unfit stock, an amount could pass for advice.
    if kind and not report.unfit:
        kind = report.say(
            "report.rules.first_catch", kind=kind, catch=report.amount(row.first_catch)
        )
    share = numbers.percent(row.mean_catch / (largest or 1), report.language)
    too_risky = row.added_risk > report.summary.thresholds.tolerance
    return [
        Cell(name, kind, chosen=row.rule == test.rule),
        Cell(share if report.unfit else report.number(row.mean_catch)),
        Cell(numbers.percent(row.variability, report.language)),
        Cell(report.rule_chance(row.p_below_limit), tone="warn" if too_risky else None),
        Cell(report.rule_chance(row.p_green)),
    ]


def rules(report: StockReport) -> ReportSection | None:
    """An unfit stock has this section only if its settings ask for a rule to be tested."""
    test = report.summary.rule_test
    if test is None or (report.unfit and not test.own_rules):
        return None
    rows = report.rows("rules", world="fitted", horizon=test.horizon)
    largest = max(row.mean_catch for row in rows)
    notes = [report.say("report.rules.note", futures=min(row.futures for row in rows))]
    if test.assumed_survey:
        notes.append(report.say("report.rules.assumed_survey"))
    if test.p_thinned > 0.1:
        notes.append(report.say("report.rules.thinned", share=test.p_thinned))
    catch = "relative_catch" if report.unfit else "mean_catch"
    table = ReportTable(
        report.say("report.rules.table", span=report.years(test.horizon)),
        report.cells("rules", "rule", catch, "variability", "p_below_limit", "p_green"),
        [_row(report, test, row, largest) for row in rows],
        " ".join(notes),
    )
    return section(report, "rules", table)
