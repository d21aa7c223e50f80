"""The whole of a report, in the order in which it is read."""

from collections.abc import Callable

from harvestfit.report import figures
from harvestfit.report.brief import brief
from harvestfit.report.document import Document, Gallery, ReportSection
from harvestfit.report.sections import (
    advice,
    assumptions,
    background,
    checks,
    diagnostics,
    economics,
    quotas,
    records,
    scenarios,
    stock,
    working,
)
from harvestfit.report.sections.parts import present
from harvestfit.report.stock_report import StockReport

Writer = Callable[[StockReport], ReportSection | None]

_FOR_MANAGERS = advice.advice, quotas.quotas, economics.economics
_ESTIMATES = stock.estimates, scenarios.scenarios
_FOR_REVIEWERS = diagnostics.diagnostics, assumptions.assumptions
_BACKGROUND = background.reading, background.provenance


def compose(report: StockReport) -> Document:
    """Write every sentence and draw every figure, once."""
    parts: tuple[tuple[Writer, ...], ...]
    if report.summary.wildlife:
        parts = (), (checks.checks, *_FOR_REVIEWERS)
    elif report.unfit:  # Its estimates are for a reviewer, after the checks that it failed.
        parts = _FOR_MANAGERS, (checks.checks, *_ESTIMATES, *_FOR_REVIEWERS)
    else:
        parts = (*_ESTIMATES, *_FOR_MANAGERS), (checks.checks, *_FOR_REVIEWERS)
    sections, annex = (present(*(write(report) for write in part)) for part in parts)
    annex += records.sections(report)
    annex += present(*(write(report) for write in _BACKGROUND))
    first, second = brief(report), working.working(report)
    blocks = first.blocks + [block for each in (second, *sections, *annex) for block in each.blocks]
    shown = [part for block in blocks if isinstance(block, Gallery) for part in block.parts]
    return Document(
        language=report.language,
        title=report.stock.name,
        subtitle=report.say("report.subtitle" + ("" if report.stock.has_table else "_typed")),
        mark=report.mark,
        brief=first,
        working=second,
        sections=sections,
        annex_title=report.say("report.annex"),
        annex=annex,
        charts=figures.charts(report, [name for name in shown if isinstance(name, str)]),
    )
