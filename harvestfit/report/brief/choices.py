"""The fourth answer: what other catches would bring."""

from harvestfit.report.document import Answer, Cell, ReportTable
from harvestfit.report.sections.risk import quota_table
from harvestfit.report.stock_report import StockReport
from harvestfit.results.schema.advice import CatchOptionRow

_MOST_REMEDIES = 3


def _headline(report: StockReport) -> str:
    test, options = report.summary.rule_test, report.summary.catch_options
    if not options:
        return report.say("report.others.held")
    if not report.summary.thresholds.limit:
        return report.say("report.others.next_year")
    if test and report.stock.has_table and report.stock.last_catch:
        held = report.followed("last_catch")
        span = report.years(test.horizon)
        return report.say(
            "report.others.last_catch", span=span, chance=report.rule_chance(held.p_below_limit)
        )
    rows = report.rows("risk", policy="quota", horizon=report.horizons[-1])
    fatal = [row.level for row in rows if row.p_extinct > 0.5 > rows[0].p_extinct]
    if fatal and not report.stock.has_table:
        return report.say("report.others.fatal", catch=report.amount(fatal[0]))
    low, high = (report.chance(end(row.p_below_limit for row in options)) for end in (min, max))
    return report.say(f"report.others.{'alike' if low == high else 'range'}", low=low, high=high)


def answer(report: StockReport) -> Answer:
    question = report.say("report.others.question")
    if not report.unfit:
        return Answer(question, _headline(report), "plain", [])
    remedies = report.summary.verdict.would_help[:_MOST_REMEDIES]
    lines = [report.say("report.others.would_help")] if remedies else []
    return Answer(question, report.say("report.others.unknown"), "plain", lines, remedies)


def _row(report: StockReport, option: CatchOptionRow) -> dict[str, Cell]:
    return {
        "choice": Cell(report.say(f"advice.option.{option.name}"), chosen=option.name == "advice"),
        "catch": Cell(report.amount(option.catch)),
        "change": Cell(report.change(option.change)),
        "pressure": Cell(report.ratio(option.F_Fmsy)),
        "size": report.estimate_cell(option.B_Bmsy_next, ratio=True),
        "risk": report.chance_cell(option.p_below_limit),
    }


def table(report: StockReport) -> ReportTable | None:
    """Return the catch options. Results of release 0.1 have none, and give fixed quotas instead."""
    if report.unfit:
        return None
    if not (options := report.summary.catch_options):
        return quota_table(report, named_only=True)
    options = [option for option in options if option.catch or option.name in ("zero", "advice")]
    rows = [_row(report, option) for option in sorted(options, key=lambda option: option.catch)]
    absent = {"change": options[0].change is None, "risk": not report.summary.thresholds.limit}
    columns = [name for name in rows[0] if not absent.get(name)]
    cells = [[row[name] for name in columns] for row in rows]
    return ReportTable("", report.cells("options", *columns), cells)
