"""Figures, the page, the PDF and the workbook."""

from pathlib import Path
from typing import Any

from harvestfit.results import Findings, load


def write_report(
    findings: Findings, summary: dict[str, Any], provenance: dict[str, Any], folder: Path
) -> None:
    """Write ``figures/``, ``report.html``, ``report.pdf`` and ``workbook.xlsx`` into the folder."""
    from harvestfit.report.case import Case
    from harvestfit.report.page import page_of
    from harvestfit.report.pdf import pdf_of
    from harvestfit.report.sections import compose
    from harvestfit.report.workbook import write_workbook

    case = Case(findings, summary)
    document = compose(case, provenance)
    (folder / "figures").mkdir()
    for chart in document.charts:
        (folder / "figures" / f"{chart.name}.svg").write_bytes(chart.svg.encode("utf-8"))
    (folder / "report.html").write_bytes(page_of(document, case).encode("utf-8"))
    (folder / "report.pdf").write_bytes(pdf_of(document))
    write_workbook(load(folder), folder / "workbook.xlsx")
