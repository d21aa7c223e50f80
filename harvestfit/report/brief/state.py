"""What stands under the state of the stock, and under its MSY."""

from collections.abc import Iterator

from harvestfit.report.state import state_of
from harvestfit.report.stock_report import StockReport
from harvestfit.report.wording import Format


def _ranges(report: StockReport, part: str, name: str, form: Format) -> Iterator[str]:
    """Give a quantity's range in words: the model's own and the wider one, where it has both."""
    whole, own = report.range(report.summary[part][name], form), report.own(part, name)
    if own:
        yield report.say("report.ranges.both", own=report.range(own, form), whole=whole)
    elif whole:
        key = "wider" if report.summary.model.error else "one"
        yield report.say(f"report.ranges.{key}", whole=whole)


def _observed(report: StockReport) -> Iterator[str]:
    """Say what the table shows with no model."""
    if not report.fitted_indices:
        yield report.say("report.state.guess")
        return
    if state_of(report.summary)[0] == "depleted":
        yield report.say("report.state.every_fit")
    years = report.stock.years
    index = max(report.fitted_indices, key=lambda each: (years[each.seen][-1], each.seen.sum()))
    values, years = index.values[index.seen], years[index.seen]
    if index.zero is None or not index.zero[report.stock.years > years[-1]].any():
        share, peak = values[-1] / values.max(), years[values.argmax()]
        key = "report.state.index_peak" if share == 1 else "report.state.index_share"
        yield report.say(key, index=index.name, when=years[-1], share=share, peak=peak)


def lines(report: StockReport) -> Iterator[str]:
    if report.unfit:
        yield from _observed(report)
        return
    status = report.summary.status
    yield report.say("report.state.size", size=report.median(status.B_Bmsy, report.ratio))
    yield from _ranges(report, "status", "B_Bmsy", report.ratio)
    yield report.say("report.state.overfished", chance=status.p_overfished)
    if report.collapsed:
        yield report.say("report.state.collapsed", chance=status.p_collapsed)
    if status.p_overfishing is not None:
        pressure = report.median(report.summary.estimates.F_Fmsy, report.ratio)
        yield report.say("report.state.pressure", pressure=pressure, chance=status.p_overfishing)


def msy_lines(report: StockReport) -> Iterator[str]:
    if report.unfit:
        yield report.say("report.msy.see_working")
        return
    yield report.say("report.msy.meaning")
    yield from _ranges(report, "estimates", "MSY", report.amount)
    if state_of(report.summary)[1] == "bad":
        yield report.say("report.msy.not_now")
        closure = report.options["closure"].times
        if closure.to_bmsy:
            yield report.say("report.msy.rebuilds", span=report.years(closure.to_bmsy))
        elif "to_bmsy" in closure.model_fields_set:
            yield report.say("report.msy.rebuilds_late")
