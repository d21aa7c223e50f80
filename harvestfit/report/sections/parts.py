"""Putting a section together from the parts that a stock has."""

from typing import TypeVar

from harvestfit.report.document import Block, Gallery, Paragraph, ReportSection, ReportTable
from harvestfit.report.stock_report import StockReport

Part = TypeVar("Part")


def present(*parts: Part | None) -> list[Part]:
    return [part for part in parts if part is not None]


def gallery(*parts: str | ReportTable | None) -> Gallery:
    return Gallery([part for part in parts if part is not None])


def paragraph(*sentences: str) -> Paragraph | None:
    """Return the sentences as one paragraph, or ``None`` if there are none."""
    return Paragraph(" ".join(sentences)) if sentences else None


def section(
    report: StockReport, name: str, *blocks: Block | None, marked: bool = True
) -> ReportSection:
    """Return a section under its title and any opening words. Only estimates are ``marked``."""
    key, title = f"report.{name}.opening", report.say(f"report.{name}.title")
    opening = Paragraph(report.say(key)) if report.knows(key) else None
    return ReportSection(name, title, present(opening, *blocks), report.mark if marked else "")
