"""The first page: five answers, then the figures and the choices that support them."""

from harvestfit.report.brief import catch, options, risk, state, trust, wildlife
from harvestfit.report.document import Answer, Block, Brief, Bullets
from harvestfit.report.sections.parts import gallery, present
from harvestfit.report.state import state_of
from harvestfit.report.stock_report import StockReport

_LINES = {
    "catch": catch.lines,
    "state": state.lines,
    "msy": state.msy_lines,
    "risk": risk.lines,
    "trust": trust.lines,
}
_OF_WILDLIFE = {
    "state": wildlife.size_lines,
    "msy": wildlife.msy_lines,
    "risk": wildlife.risk_lines,
}
_MOST_REMEDIES = 3


def answers(report: StockReport) -> dict[str, Answer]:
    """Return each headline with the sentences that explain it, by topic."""
    lines = _LINES | _OF_WILDLIFE if report.summary.wildlife else _LINES
    return {
        topic: Answer(
            report.say(f"report.{topic}.question"),
            headline.text,
            headline.tone,
            list(lines[topic](report)),
            list(catch.warnings(report)) if topic == "catch" else [],
        )
        for topic, headline in report.headlines.items()
    }


def _blocks(report: StockReport) -> list[Block]:
    survey = catch.by_survey(report)
    if report.summary.wildlife and not report.unfit:
        return present(gallery("animals", "catch"), survey or wildlife.bags(report))
    if not report.unfit:
        beside = "kobe" if report.stock.has_table else "production"
        return present(
            gallery("outlook", beside), gallery(survey) if survey else options.table(report)
        )
    remedies = report.summary.verdict.would_help[:_MOST_REMEDIES]
    helps = Bullets(report.say("report.checks.would_help"), remedies) if remedies else None
    return present(gallery(survey, "catch") if survey else gallery("catch", "index"), helps)


def footnote(report: StockReport) -> str:
    """Return the meanings of the terms and the ranges."""
    if report.summary.wildlife:
        return report.say("report.footnote.terms")
    if report.unfit:  # Its first page has no estimate, and at most names the limit.
        return report.say("report.footnote.terms") * (state_of(report.summary)[0] == "depleted")
    parts = ["terms", "collapse", *["spawners"] * report.stock.has_table, "ranges"]
    parts += ["error"] * report.summary.model.error
    draws = [report.summary.thresholds.effective_draws, *(r.futures for r in report.summary.rules)]
    error = 50 / min(draws) ** 0.5
    return " ".join(report.say(f"report.footnote.{part}", error=error) for part in parts)


def brief(report: StockReport) -> Brief:
    return Brief(answers(report), _blocks(report), footnote(report))
