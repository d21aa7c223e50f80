"""The words and tables of a report, in the order in which they are read."""

from harvestfit.report import figures
from harvestfit.report.document import Document, Gallery
from harvestfit.report.sections import background, checks, fits, outlook, stock
from harvestfit.report.sections.brief import brief
from harvestfit.report.sections.choices import choices
from harvestfit.report.sections.parts import gallery, present
from harvestfit.report.stock_report import StockReport

_SECTIONS = (
    *(stock.estimates, outlook.risks, outlook.steady_states, outlook.economics),
    *(checks.checks, fits.three_fits),
    *(background.assumptions, background.reading, background.terms, background.provenance),
)


def compose(report: StockReport) -> Document:
    """Write every sentence and draw every figure, once."""
    highlights = gallery("outlook", "kobe" if report.stock.has_table else "risk_quota")
    sections = present(*(write(report) for write in _SECTIONS))
    blocks = [highlights, *(block for section in sections for block in section.blocks)]
    names = [name for block in blocks if isinstance(block, Gallery) for name in block.names]
    return Document(
        language=report.language,
        title=report.stock.name,
        subtitle=report.say(
            "report.subtitle" if report.stock.has_table else "report.subtitle_typed"
        ),
        mark=report.mark,
        brief=brief(report),
        choices=choices(report),
        highlights=highlights,
        annex_title=report.say("report.annex"),
        sections=sections,
        charts=figures.charts(report, names),
    )
