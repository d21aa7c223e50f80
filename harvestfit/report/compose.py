"""The whole of a report, in the order in which it is read."""

from harvestfit.report import figures
from harvestfit.report.brief import brief
from harvestfit.report.document import Document, Gallery
from harvestfit.report.sections import (
    assumptions,
    background,
    checks,
    diagnostics,
    fits,
    risk,
    rules,
    scenarios,
    stock,
    stopgap,
    theory,
)
from harvestfit.report.sections.parts import present
from harvestfit.report.stock_report import StockReport

_FOR_MANAGERS = (
    stopgap.stopgap,
    stock.estimates,
    scenarios.scenarios,
    rules.rules,
    risk.risks,
    risk.matrices,
    theory.steady_states,
    theory.economics,
)
_FOR_REVIEWERS = (
    checks.checks,
    diagnostics.diagnostics,
    fits.simple_fits,
    assumptions.assumptions,
    background.reading,
    background.terms,
    background.provenance,
)


def compose(report: StockReport) -> Document:
    """Write every sentence and draw every figure, once."""
    first = brief(report)
    sections = present(*(write(report) for write in _FOR_MANAGERS))
    annex = present(*(write(report) for write in _FOR_REVIEWERS))
    # What an unfit model estimates is for a reviewer alone, and follows the checks that it failed.
    annex[1:1] = [
        section for section in sections if section.name in ("stock", "scenarios") and section.mark
    ]
    sections = [section for section in sections if section not in annex]
    blocks = [first.highlights, *(block for part in sections + annex for block in part.blocks)]
    names = [name for block in blocks if isinstance(block, Gallery) for name in block.names]
    subtitle = "report.subtitle" if report.stock.has_table else "report.subtitle_typed"
    return Document(
        language=report.language,
        title=report.stock.name,
        subtitle=report.say(subtitle),
        mark=report.mark,
        brief=first,
        sections=sections,
        annex_title=report.say("report.annex"),
        annex=annex,
        charts=figures.charts(report, names),
    )
