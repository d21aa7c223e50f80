"""The words and tables of a report, in the order in which they are read."""

from typing import Any

from harvestfit.report.case import Case
from harvestfit.report.document import Document, Gallery
from harvestfit.report.figures import risk, status
from harvestfit.report.sections import background, checks, fits, outlook, stock
from harvestfit.report.sections.brief import brief
from harvestfit.report.sections.choices import choices
from harvestfit.report.sections.parts import present
from harvestfit.report.style import styled


def compose(case: Case, provenance: dict[str, Any]) -> Document:
    """Write every sentence and draw every figure, once."""
    with styled():
        second = status.kobe(case) if case.stock.has_table else risk.by_harvest(case, "quota")
        highlights = Gallery([status.outlook(case), second])
        sections = present(
            stock.estimates(case),
            outlook.risks(case),
            outlook.steady_states(case),
            outlook.economics(case),
            checks.checks(case),
            fits.three_fits(case),
            background.assumptions(case),
            background.reading(case),
            background.terms(case),
            background.provenance(case, provenance),
        )
    return Document(
        language=case.language,
        title=case.stock.name,
        subtitle=case.say("report.subtitle" if case.stock.has_table else "report.subtitle_typed"),
        mark=case.mark,
        brief=brief(case),
        choices=choices(case),
        highlights=highlights,
        annex_title=case.say("report.annex"),
        sections=sections,
    )
