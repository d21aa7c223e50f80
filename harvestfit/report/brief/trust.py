"""What stands under the verdict: its main reasons, and how often such a verdict has been wrong."""

from collections.abc import Iterator

from harvestfit.report.stock_report import StockReport

_MOST_REASONS = 2
_MOST_NAMED = 5


def reasons(report: StockReport) -> list[str]:
    """Return the verdict's main reasons, less those that have a sentence of their own."""
    summary = report.summary
    told = [reason for row in report.rows("scenarios", verdict="failed") for reason in row.reasons]
    told += [row.reason for row in summary.suspects]
    return [reason for reason in summary.verdict.reasons if reason not in told][:_MOST_REASONS]


def _scenarios(report: StockReport) -> Iterator[str]:
    if pooled := [row for row in report.summary.scenarios if row.weight]:
        yield report.say("report.trust.pool", count=len(pooled))
    if failed := [row.name for row in report.rows("scenarios", verdict="failed")]:
        names = failed[:_MOST_NAMED] + ["…"] * (len(failed) > _MOST_NAMED)
        yield report.say("report.trust.failed", count=len(failed), names=", ".join(names))


def _flips(report: StockReport) -> Iterator[str]:
    """Name the first assumption that would change the status, and count the others."""
    if flips := [r for r in report.details("sensitivity").get("scenarios", []) if r.get("flips")]:
        others = report.say("report.trust.others", count=len(flips) - 1) if flips[1:] else ""
        yield report.say("report.trust.flips", condition=flips[0]["condition"], others=others)


def _peer(report: StockReport) -> Iterator[str]:
    """Say where JABBA's usual model puts the stock on the other side of Bmsy or of Fmsy."""
    if (peer := report.summary.peer) and peer.disagrees_on:
        sides = [
            report.say(f"report.trust.peer_{name}", ratio=report.ratio(peer.estimates[name].q50))
            for name in peer.disagrees_on
        ]
        yield report.say("report.trust.peer", sides=sides)


def _track_record(report: StockReport) -> Iterator[str]:
    record, level = report.summary.track_record, report.summary.verdict.level
    if record and record.off_by_two:
        yield report.say("report.trust.record", share=record.off_by_two[level])
        if record.p_far_off is not None and not report.unfit:
            yield report.say("report.trust.far_off", chance=record.p_far_off)


def lines(report: StockReport) -> Iterator[str]:
    summary, main = report.summary, reasons(report)
    yield from _scenarios(report)
    if any(row.decisive for row in summary.suspects):
        yield report.say("report.trust.suspects")
    yield from main
    if not report.stock.has_table and (source := report.stock.settings.source):
        yield report.say("report.source", source=source)
    if not report.unfit:
        results = {check.name: check.result for check in summary.verdict.checks}
        if results.get("exploitation") == "warn" and report.finding("exploitation") not in main:
            yield report.say("report.trust.leans")
        # A pool's checks are those of one scenario.
        if not summary.scenarios and report.finding("sensitivity") not in main:
            yield from _flips(report)
        yield from _peer(report)
    yield from _track_record(report)
    if summary.wildlife and not report.unfit:
        yield report.say("wildlife.limits")
