"""Numbers, tables and JSON as the two commands print them."""

import json
import math
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from harvestfit.arrays import Quantiles, rounded
from harvestfit.text.numbers import significant


def amount(value: float, digits: int = 6) -> str:
    return "none" if math.isnan(value) else significant(value, digits=digits)


def duration(years: float) -> str:
    """Write a number of years.

    >>> duration(13.4615), duration(2363.9), duration(0.00123), duration(math.inf)
    ('13.46', '2,364', '0.00123', 'never')
    """
    if math.isinf(years):
        return "never"
    return amount(years, 4 if years >= 1 else 3)


def interval(quantiles: Quantiles, digits: int = 3, unbounded: str = "unbounded") -> str:
    """Write a median with its 95% interval."""
    low, middle, high = (
        unbounded if value is None else amount(value, digits)
        for value in (quantiles["q025"], quantiles["q50"], quantiles["q975"])
    )
    return middle if low == high else f"{middle} (95% interval {low} to {high})"


def illustration(stock: str) -> str:
    return f"ILLUSTRATION ONLY: the assessment of {stock} is unfit for advice; see its report."


def plot_title(title: str, unfit: bool) -> str:
    return f"{title} (illustration only)" if unfit else title


def with_unit(label: str, unit: str | None) -> str:
    return f"{label} ({unit or 'its own unit'})"


def table(rows: Sequence[Sequence[str]]) -> str:
    """Align the first column to the left and the others to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join([label.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])
        for label, *cells in rows
    )


def paragraph(sentences: Iterable[str]) -> str:
    """Start each sentence on a line of its own."""
    return "\n".join(textwrap.fill(line, 100, subsequent_indent="  ") for line in sentences)


def json_text(content: dict[str, Any]) -> str:
    """Write strict JSON, with ``null`` for what is unbounded or missing."""
    return json.dumps(rounded(content), indent=2, allow_nan=False)
