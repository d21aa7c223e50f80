"""Putting a section together from the parts that a stock has."""

from typing import TypeVar

from harvestfit.report.case import Case
from harvestfit.report.document import Block, Chart, Gallery, Paragraph, Section

Part = TypeVar("Part")


def present(*parts: Part | None) -> list[Part]:
    return [part for part in parts if part is not None]


def gallery(*charts: Chart | None) -> Gallery | None:
    drawn = present(*charts)
    return Gallery(drawn) if drawn else None


def section(case: Case, name: str, *blocks: Block | None, marked: bool = True) -> Section:
    """Return a section under its title and opening words. Only results are ``marked``."""
    opening = Paragraph(case.say(f"report.{name}.opening"))
    title = case.say(f"report.{name}.title")
    return Section(name, title, [opening, *present(*blocks)], case.mark if marked else "")
