"""What the figures share: their words, and a few ways of drawing."""

import textwrap
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from harvestfit.arrays import Floats
from harvestfit.plotting.output import HEIGHT
from harvestfit.plotting.scales import Scale, frame, over_years
from harvestfit.report.stock_report import StockReport

_ROW_LETTERS = 68
_TEXT_LINE = 10.0


@dataclass(frozen=True)
class Drawing:
    """The values that fill a figure's title and caption, and the height of its axes in points."""

    values: dict[str, Any]
    height: float


def drawn(height: float = HEIGHT, **values: Any) -> Drawing:
    return Drawing(values, height)


def axis(report: StockReport, name: str, **values: Any) -> str:
    return report.say(f"figures.axis.{name}", **values)


def label(report: StockReport, name: str, /, **values: Any) -> str:
    """Return the name of an entry in a figure's legend."""
    return report.say(f"figures.key.{name}", **values)


def shortened(name: str) -> str:
    """Return a user's name for a legend, where a leading underscore would hide it."""
    return "\u200b" * name.startswith("_") + (name if len(name) <= 45 else name[:44] + "…")


def years_of(report: StockReport, years: Any = None) -> Scale:
    return over_years(axis(report, "year"), report.stored.years if years is None else years)


def reach(table: Floats) -> Floats:
    """Return how high an axis must go for a fan, so that a far tail does not flatten it."""
    finite = np.where(np.isfinite(table), table, 0.0)
    return np.minimum(finite[6].max(), max(1.8 * finite[4].max(), 1.5 * finite[3].max()) or np.inf)


def named_rows(
    report: StockReport, axes: Axes, x: Scale, names: list[str], room: float, up: str = ""
) -> tuple[Floats, float]:
    """Set out a row under each name, ``room`` points high. Return their middles, and the height."""
    wrapped = [textwrap.wrap(name, _ROW_LETTERS, max_lines=2, placeholder=" …") for name in names]
    ends = np.cumsum([room + _TEXT_LINE * len(lines) + 2 for lines in wrapped])
    height = float(ends[-1]) + 2
    frame(axes, report.language, x, Scale(up, 0, height, "blank"))
    for lines, end in zip(wrapped, ends, strict=True):
        axes.text(x.low, height - end + room + 1, "\n".join(lines), fontsize=8.5)
    return height - ends + room / 2, height
