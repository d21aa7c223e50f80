"""The second answer: how the stock is, in the advice year and in the last year of data."""

from collections.abc import Iterator

from harvestfit.report.document import Answer
from harvestfit.report.state import state_of
from harvestfit.report.stock_report import StockReport
from harvestfit.text import numbers


def interim(report: StockReport) -> Iterator[str]:
    """Name the years between the last catch and the advice, and the fishing assumed in them."""
    status = report.summary.status
    if years := status.interim_years:
        catches = [report.amount(c) for c in status.interim_catches or [status.interim_catch or 0]]
        key = "interim_f" if status.interim == "F" else "interim"
        if key == "interim" and years[1:] and len(set(catches)) == 1:
            key, catches = "interim_each", catches[:1]
        yield report.say(f"report.status.{key}", span=numbers.spans(years), catches=catches)


def _flips(report: StockReport) -> Iterator[str]:
    """Name the first assumption that would change the status, and count the others."""
    if flips := [r for r in report.details("sensitivity").get("scenarios", []) if r.get("flips")]:
        others = report.say("report.status.others", count=len(flips) - 1) if flips[1:] else ""
        yield report.say("report.status.flips", condition=flips[0]["condition"], others=others)


def _now(report: StockReport) -> Iterator[str]:
    status = report.summary.status
    size = report.estimate(status.B_Bmsy, ratio=True)
    yield report.say("report.status.size", size=size, chance=status.p_overfished)
    if report.collapsed:
        yield report.say("report.status.low", chance=status.p_collapsed)


def _before(report: StockReport) -> Iterator[str]:
    chance, last = report.summary.status.p_overfishing, report.summary.estimates
    if chance is not None:
        size, pressure = (report.ratio(q.q50) for q in (last.B_Bmsy, last.F_Fmsy))
        yield report.say("report.status.before", size=size, pressure=pressure, chance=chance)
    yield from interim(report)
    if not report.summary.scenarios:  # A pool's checks are those of one scenario.
        yield from _flips(report)


def _observed(report: StockReport, state: str) -> Iterator[str]:
    """Say what the table shows with no model."""
    if not report.fitted_indices:
        yield report.say("report.status.guess")
        return
    if state == "depleted":
        yield report.say("report.status.every_fit")
    years = report.stock.years
    index = max(report.fitted_indices, key=lambda each: (years[each.seen][-1], each.seen.sum()))
    values, years = index.values[index.seen], years[index.seen]
    if index.zero is None or not index.zero[report.stock.years > years[-1]].any():
        share, peak = values[-1] / values.max(), years[values.argmax()]
        key = "report.status.index_peak" if share == 1 else "report.status.index_share"
        yield report.say(key, index=index.name, when=years[-1], share=share, peak=peak)
    yield report.say("report.status.illustration")


def answer(report: StockReport) -> Answer:
    (state, tone), question = state_of(report.summary), report.say("report.status.question")
    words = report.say(f"report.status.{state}")
    if report.unfit:
        return Answer(question, words, tone, list(_observed(report, state)))
    headline = report.say("report.status.dated", state=words)
    return Answer(question, headline, tone, list(_now(report)), list(_before(report)))
