"""The first page: what to catch, how the stock is, how far to trust that, and the other choices."""

from harvestfit.report.brief import catch, choices, status, trust
from harvestfit.report.document import Brief, Gallery
from harvestfit.report.state import state_of
from harvestfit.report.stock_report import StockReport


def _footnote(report: StockReport) -> str:
    if report.unfit:
        return (
            report.say("report.footnote.terms") if state_of(report.summary)[0] == "depleted" else ""
        )
    fewest = min(
        [report.summary.thresholds.effective_draws, *(row.futures for row in report.summary.rules)]
    )
    parts = "terms", "intervals", "chances"
    return " ".join(report.say(f"report.footnote.{part}", error=50 / fewest**0.5) for part in parts)


def brief(report: StockReport) -> Brief:
    figures = ["outlook", "kobe" if report.stock.has_table else "risk_quota"]
    return Brief(
        catch=catch.answer(report),
        status=status.answer(report),
        trust=trust.answer(report),
        others=choices.answer(report),
        choices=choices.table(report),
        highlights=Gallery(["catch", "index"] if report.unfit else figures),
        footnote=_footnote(report),
    )
