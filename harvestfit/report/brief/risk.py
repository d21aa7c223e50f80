"""What stands under the risks: whose they are, and those of other ways to fish."""

from collections.abc import Iterator

from harvestfit.report.stock_report import StockReport


def lines(report: StockReport) -> Iterator[str]:
    if (risk := report.risk) is None:
        yield report.say("report.risk.see_working")
        return
    yield report.say("report.risk.renewed" if risk.renewed else "report.risk.held")
    test = report.summary.rule_test
    misjudged = test and report.risk_of_rule(test.rule, "misjudged")
    if misjudged and misjudged.collapse != risk.collapse:
        yield report.say("report.risk.misjudged", chance=misjudged.collapse)
    closure = (risk.renewed and report.risk_of_rule("closure")) or report.risk_if_held("closure")
    if (closure.p_collapse or 0) >= 0.01:
        yield report.say("report.risk.closure", chance=closure.collapse)
    instead = "last_catch" if "last_catch" in report.options else "msy"
    if level := report.options[instead].level:
        other = report.risk_if_held(instead)
        yield report.say(
            f"report.risk.{instead}",
            catch=report.amount(level),
            span=report.years(other.horizon),
            collapse=other.collapse,
            extinction=other.extinction,
        )
        if other.p_extinct < 0.5 < report.options[instead].risk[-1].p_extinct:
            yield report.say("report.risk.in_the_end")
