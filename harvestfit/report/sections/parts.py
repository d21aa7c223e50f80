"""Putting a section together from the parts that a stock has."""

from typing import TypeVar

from harvestfit.report.document import Block, Gallery, Paragraph, ReportSection
from harvestfit.report.stock_report import StockReport

Part = TypeVar("Part")


def present(*parts: Part | None) -> list[Part]:
    return [part for part in parts if part is not None]


def gallery(*names: str) -> Gallery:
    return Gallery(list(names))


def section(
    report: StockReport, name: str, *blocks: Block | None, marked: bool = True
) -> ReportSection:
    """Return a section under its title and opening words. Only results are ``marked``."""
    opening = Paragraph(report.say(f"report.{name}.opening"))
    title = report.say(f"report.{name}.title")
    return ReportSection(name, title, [opening, *present(*blocks)], report.mark if marked else "")
