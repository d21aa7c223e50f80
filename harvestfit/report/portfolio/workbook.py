"""``portfolio.xlsx``: every stock's advice, in the study's language."""

import io
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from harvestfit.report.portfolio.rows import FAILED, PortfolioRow
from harvestfit.results.edited import AUTHOR
from harvestfit.text import numbers, say

_CREATED = datetime(2000, 1, 1)
"""A fixed time, so that the same rows give the same file, and any later saving shows."""
_CHANGE, _RATIO, _CHANCE = "+0%;−0%;0%", "0.00", "0%"
_COLUMNS = {
    "name": (28, None),
    "year": (8, "0"),
    "catch": (12, None),
    "unit": (16, None),
    "kind": (18, None),
    "last_catch": (12, None),
    "change": (13, _CHANGE),
    "last_advice": (16, None),
    "change_from_advice": (16, _CHANGE),
    "why": (30, None),
    "state": (24, None),
    "verdict": (22, None),
    "MSY": (12, None),
    "B_Bmsy": (11, _RATIO),
    "F_Fmsy": (11, _RATIO),
    "p_collapse": (13, _CHANCE),
    "p_extinct": (13, _CHANCE),
    "horizon": (10, "0"),
    "notes": (70, None),
}
"""Each column's width and number format."""


def _cells(row: PortfolioRow, language: str) -> Iterator[tuple[str, Any]]:
    """Yield a row's values by column, rounded as the pages round them."""
    yield "name", row.name
    if row.verdict == FAILED:
        yield from {
            "verdict": say(language, "portfolio.failures.heading"),
            "notes": row.cause,
        }.items()
        return
    yield from {"year": row.year, "unit": row.unit, "horizon": row.horizon}.items()
    for name in ("catch", "last_catch", "last_advice", "MSY"):
        yield name, (amount := getattr(row, name)) and float(f"{amount:.3g}")
    yield from {"change": row.change, "change_from_advice": row.change_from_advice}.items()
    yield "kind", say(language, f"portfolio.sheet.{'stopgap' if row.unfit else 'advice'}")
    yield "why", row.why and say(language, f"compare.part.{row.why}")
    yield "state", say(language, f"report.status.{row.state}")
    yield "verdict", say(language, f"portfolio.trust.{row.verdict}")
    if risk := row.risks.get(language):
        for name in ("B_Bmsy", "F_Fmsy"):
            yield name, (ratio := getattr(row, name)) and round(ratio, 2)
        chances = {"p_collapse": risk.collapse, "p_extinct": risk.extinction}
        for name, words in chances.items():
            if (p := getattr(risk, name)) is not None:
                is_plain = words == numbers.percent(round(p, 2), language)
                yield name, round(p, 2) if is_plain else words
    quota = [say(language, "portfolio.table.recorded", quota=row.recorded)] if row.recorded else []
    yield "notes", ". ".join([*quota, *(doubt.render(language) for doubt in row.doubts)])


def portfolio_workbook(rows: list[PortfolioRow], language: str) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        title = say(language, "portfolio.title")
        book.set_properties({"title": title, "author": AUTHOR, "created": _CREATED})
        sheet = book.add_worksheet(title)
        heading = book.add_format({"bold": True, "text_wrap": True, "bottom": 2, "valign": "top"})
        looks = {}
        for at, (name, (width, form)) in enumerate(_COLUMNS.items()):
            look = {"num_format": form, "align": "right"} if form else {"indent": 1}
            looks[name] = at, book.add_format(look)
            sheet.set_column(at, at, width)
            sheet.write_string(0, at, say(language, f"portfolio.sheet.column.{name}"), heading)
        for line, row in enumerate(rows, 1):
            for name, value in _cells(row, language):
                at, look = looks[name]
                if isinstance(value, str):
                    sheet.write_string(line, at, value.encode(errors="replace").decode(), look)
                elif value is not None:
                    sheet.write_number(line, at, value, look)
        sheet.set_row(0, 48)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(rows), len(_COLUMNS) - 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
    return content.getvalue()
