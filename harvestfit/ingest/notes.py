"""The reader's notes, which say what it did with a file. None of them can move the answer."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from harvestfit.errors import printable
from harvestfit.ingest.cells import shown, text_of
from harvestfit.ingest.grid import GridRow, column_letters
from harvestfit.stock import Stock
from harvestfit.text import Message, message
from harvestfit.text.numbers import spans

_LISTED_LINES = 12


@dataclass(frozen=True)
class _Quoting(Message):
    """A note with the text of a skipped line. That may be confidential, so it is never stored."""

    quote: str = ""


def skipped_notes(rows: list[GridRow], across: bool) -> list[Message]:
    notes: list[Message] = [
        _Quoting(
            "reading.skipped_across" if across else "reading.skipped_row",
            {"at": column_letters(row.number) if across else row.number},
            shown(" ".join(text_of(cell) for cell in row.cells if cell != ""), 80),
        )
        for row in rows[:_LISTED_LINES]
    ]
    more = len(rows) - len(notes)
    return [*notes, message("reading.skipped_more", count=more)] if more else notes


def about_years(key: str, years: Iterable[float], /, **values: Any) -> list[Message]:
    """Return a note that lists the years, or nothing if there are none."""
    listed = [int(year) for year in years]
    return [message(f"reading.{key}", years=spans(listed), **values)] if listed else []


def for_terminal(stock: Stock) -> str:
    """Return the stock's name and how it was read, with the skipped lines quoted."""
    lines = [stock.name]
    for note in stock.notes:
        text = note.render(stock.settings.language, stock.settings.is_wildlife)
        lines.append(f"  {text[:-1]}: {note.quote}." if isinstance(note, _Quoting) else f"  {text}")
    return "\n".join(map(printable, lines))
