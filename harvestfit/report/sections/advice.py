"""How the catch was set: its rule and that rule's test, or a stopgap's sum; and earlier advice."""

import math
from collections.abc import Iterator

from harvestfit.report.document import Cell, ReportSection, ReportTable
from harvestfit.report.sections.parts import gallery, paragraph, section
from harvestfit.report.stock_report import StockReport
from harvestfit.report.wording import ABSENT
from harvestfit.results.schema.advice import GivenCatch, RuleRow, RuleTest
from harvestfit.settings.management import ControlRule
from harvestfit.text import numbers

_HISTORY_YEARS = 10
_YARDSTICKS = "closure", "known_biomass"


def interim(report: StockReport) -> Iterator[str]:
    """Name the years between the last catch and the advice, and the fishing assumed in them."""
    status = report.summary.status
    if years := status.interim_years:
        catches = [report.amount(c) for c in status.interim_catches or [status.interim_catch or 0]]
        key = "interim_f" if status.interim == "F" else "interim"
        if key == "interim" and years[1:] and len(set(catches)) == 1:
            key, catches = "interim_each", catches[:1]
        yield report.say(f"report.advice.{key}", span=numbers.spans(years), catches=catches)


def why_this_rule(report: StockReport) -> Iterator[str]:
    """Yield the sentences that say which rule gave the advice, its test, and ICES's figure."""
    advice, test = report.summary.advice, report.summary.rule_test
    if advice is None or advice.chosen is None or test is None:
        return
    if advice.rule in test.own_rules:
        kind = report.say(f"advice.rule.{advice.kind}").lower()
        yield report.say("report.advice.named", name=advice.rule, kind=kind)
    else:
        yield report.say(f"report.advice.{advice.chosen}")
    misjudged = ""
    if test.misjudged_added_risk is not None:
        misjudged = report.say(
            "report.advice.misjudged", added=report.points(test.misjudged_added_risk)
        )
    if test.added_risk or test.misjudged_added_risk:
        added = report.points(test.added_risk)
        yield report.say("report.advice.added", added=added, misjudged=misjudged)
    if advice.ices_catch is not None:
        standard = report.stock.settings.risk.rule == ControlRule()
        if advice.ices_catch != advice.catch:
            key = "ices" if standard else "unmoved"
            yield report.say(f"report.advice.{key}", catch=report.amount(advice.ices_catch))
        elif standard:
            yield report.say("report.advice.ices_same")


def basis(report: StockReport) -> Iterator[str]:
    """Yield the sentences that describe the rule behind the catch."""
    advice, stopgap, given = report.summary.advice, report.summary.stopgap, report.given
    rule = report.stock.settings.risk.rule
    formula = f"advice.formula.{given and (given.kind or given.rule)}"
    if stopgap:
        yield report.say("report.advice.stopgap")
    if advice and (advice.kind or "model") == "model":
        yield report.say("report.advice.model_rule", **rule.model_dump() | (advice.settings or {}))
        if rule.most_change is not None:
            yield report.say("report.advice.most_change", share=rule.most_change)
    elif report.knows(formula):
        yield report.say("report.advice.formula", formula=report.say(formula))
    if stopgap and stopgap.indices:
        yield report.say("report.advice.indices", names=stopgap.indices)
    if advice:
        yield from interim(report)


def _arithmetic(report: StockReport, given: GivenCatch) -> ReportTable | None:
    if not given.working or given.catch is None:
        return None
    # A step has one more digit than the result, so that the sum can be checked by hand.
    rows = [
        [
            Cell(report.say(f"advice.working.{step}")),
            Cell(report.amount(value) if value == given.catch else report.number(value, 4)),
        ]
        for step, value in given.working.items()
        if step != "rule_catch" or value != given.catch
    ]
    result = Cell(report.say("report.advice.result"), chosen=True)
    rows.append([result, Cell(report.amount(given.catch))])
    return ReportTable("", report.cells("advice", "step", "value"), rows)


def _added(report: StockReport, row: RuleRow | None) -> Cell:
    if row is None:
        return Cell(ABSENT)
    too_risky = row.added_risk > report.summary.thresholds.tolerance
    return Cell(report.points(row.added_risk), tone="warn" if too_risky else None)


def _rule_row(report: StockReport, test: RuleTest, row: RuleRow, largest: float) -> dict[str, Cell]:
    chosen = row.rule == test.rule
    if row.rule in test.own_rules:
        name = Cell(row.rule, report.say(f"advice.rule.{row.kind}"), chosen=chosen)
    else:
        name = Cell(report.say(f"advice.rule.{row.rule}"), chosen=chosen)
    catch = {"mean_catch": Cell(report.amount(row.mean_catch))}
    if report.unfit:  # An amount could pass for advice.
        catch = {"relative_catch": Cell(report.percent(row.mean_catch / (largest or 1)))}
    cells = {"rule": name, **catch, "variability": Cell(report.percent(row.variability))}
    cells["added"] = _added(report, row)
    if test.misjudged_added_risk is not None:
        cells["misjudged"] = _added(report, report.followed(row.rule, "misjudged"))
    return cells


def _rules(report: StockReport) -> ReportTable | None:
    """An unfit stock has this table only if its settings ask for a rule to be tested."""
    test = report.summary.rule_test
    if test is None or (report.unfit and not test.own_rules):
        return None
    tried = report.rows("rules", world="fitted", horizon=test.horizon)
    tried = [row for row in tried if row.rule not in _YARDSTICKS or row.rule == test.rule]
    rows = [_rule_row(report, test, row, max(r.mean_catch for r in tried)) for row in tried]
    notes = [report.say("report.rules.note", futures=min(row.futures for row in tried))]
    if test.assumed_survey:
        notes.append(report.say("report.rules.assumed_survey"))
    if test.p_thinned > 0.1:
        notes.append(report.say("report.rules.thinned", share=test.p_thinned))
    title = report.say("report.rules.table", span=report.years(test.horizon))
    cells = [list(row.values()) for row in rows]
    return ReportTable(title, report.cells("rules", *rows[0]), cells, " ".join(notes))


def history(report: StockReport) -> ReportTable:
    """Return the advice against the catch, for every year of advice and the last ten of catch."""
    caught = dict(zip(report.stock.years.tolist(), report.stock.catch.tolist(), strict=True))
    now, quota = report.summary.status.year, report.quota
    advised = report.past_advice | ({} if quota is None else {now: quota})
    rows = []
    for year in sorted({*advised, *list(caught)[-_HISTORY_YEARS:]}):
        advice, catch = advised.get(year, math.nan), caught.get(year, math.nan)
        over = report.change(catch / advice - 1) if advice > 0 and catch >= 0 else ABSENT
        label = Cell(str(year), chosen=year == now)
        rows.append([label, *map(Cell, (report.amount(advice), report.amount(catch), over))])
    header = report.cells("history", "year", "advice", "catch", "over")
    if not report.past_advice:
        header, rows = header[:-1], [row[:-1] for row in rows]
    return ReportTable(report.say("report.history.title"), header, rows)


def advice(report: StockReport) -> ReportSection | None:
    if (given := report.given) is None:
        return None
    past = gallery(history(report)) if report.past_advice else None
    blocks = paragraph(*basis(report)), _arithmetic(report, given), _rules(report), past
    return section(report, "advice", *blocks, marked=False)
