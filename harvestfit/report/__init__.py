"""Figures, the page, the PDF and the workbook."""

from pathlib import Path
from typing import Any

from harvestfit.results import Findings


def write_report(
    findings: Findings, summary: dict[str, Any], provenance: dict[str, Any], folder: Path
) -> None:
    """Write ``figures/``, ``report.html``, ``report.pdf`` and ``workbook.xlsx`` into the folder."""
