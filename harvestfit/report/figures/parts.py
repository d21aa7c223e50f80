"""What the figures share: their words, and a few ways of drawing."""

import textwrap
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from harvestfit.arrays import Floats
from harvestfit.report.case import Case
from harvestfit.report.document import Chart
from harvestfit.report.plot import Pen, Plot
from harvestfit.report.scales import Scale, over_years

_ROW_LETTERS = 68
_TEXT_LINE = 10.0


def chart(case: Case, name: str, plot: Plot, suffix: str = "", **values: Any) -> Chart:
    """Finish a plot, with the title, caption and alt text that the catalogue has for it."""
    title, caption, alt = (
        case.say(f"figures.{name}.{part}", **values) for part in ("title", "caption", "alt")
    )
    return Chart(name + suffix, title, caption, alt, plot.svg(title, case.mark))


def axis(case: Case, name: str, **values: Any) -> str:
    return case.say(f"figures.axis.{name}", **values)


def label(case: Case, name: str, **values: Any) -> str:
    """Return the name of an entry in a figure's key."""
    return case.say(f"figures.key.{name}", **values)


def years_of(case: Case) -> Scale:
    return over_years(axis(case, "year"), case.fit.years)


def reach(table: Floats) -> Floats:
    """Return how high an axis must go for a fan, so that a far tail does not flatten it."""
    finite = np.where(np.isfinite(table), table, 0.0)
    return np.minimum(finite[6].max(), max(1.8 * finite[4].max(), 1.5 * finite[3].max()) or np.inf)


def upright_intervals(plot: Plot, x: ArrayLike, table: Floats, pen: Pen) -> None:
    """Draw each column of a quantile table as a median on its 95% interval."""
    low, middle, high = np.minimum(table[[0, 3, 6]], 2 * plot.y.high)
    plot.segments((x, low), (x, high), Pen(pen.colour, width=1.3))
    plot.dots(x, middle, pen.colour, pen.label)


def named_rows(
    case: Case, x: Scale, names: list[str], room: float, up: str = ""
) -> tuple[Plot, Floats]:
    """Return a plot with a row under each name, ``room`` points high, and each row's middle."""
    wrapped = [textwrap.wrap(name, _ROW_LETTERS, max_lines=2, placeholder=" …") for name in names]
    ends = np.cumsum([room + _TEXT_LINE * len(lines) + 2 for lines in wrapped])
    height = float(ends[-1]) + 2
    plot = Plot(case.language, x, Scale(up, 0, height, "blank"), height)
    floors = height - ends
    for lines, floor in zip(wrapped, floors, strict=True):
        for row, line in enumerate(reversed(lines)):
            plot.note(x.low, floor + room + 1 + row * _TEXT_LINE, line, fontsize=8.5)
    return plot, floors + room / 2
