"""A picture of a stock's series as they were read, so that a misread shows at a glance."""

import numpy as np
from matplotlib.axes import Axes

from harvestfit.plotting import marks
from harvestfit.plotting.scales import Scale, frame, over_years
from harvestfit.plotting.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED
from harvestfit.stock import Stock
from harvestfit.text import say

_COLOURS = {"catch": GREY, "effort": ORANGE, "cpue": BLUE, "index": GREEN, "covariate": PURPLE}
_FILL = 0.6
"""The share of a row that its series takes. Its label takes the rest."""
_NAME_LETTERS = 28


def draw_series(axes: Axes, stock: Stock, language: str = "en") -> None:
    """Draw each series in a row of its own, from zero, under its name, role and range."""
    every, years = stock.series, stock.years
    rows = Scale("", -0.08, len(every), "blank")
    frame(axes, language, over_years(say(language, "reading.plot.year"), years), rows)
    zeros = {index.name: index.zero for index in stock.indices if index.zero is not None}
    for floor, (name, role, values) in zip(reversed(range(len(every))), every, strict=True):
        known = values[np.isfinite(values)]
        low, high = (float(known.min()), float(known.max())) if known.size else (0.0, 0.0)
        bottom = min(low, 0.0) if role != "covariate" else low
        heights = _FILL * (values - bottom) / (high - bottom or 1.0)
        axes.axhline(floor, color=GREY, linewidth=0.5)
        if role == "catch":
            marks.bars(axes, years, heights, _COLOURS[role], floor)
        else:
            axes.plot(years, floor + heights, color=_COLOURS[role], linewidth=1)
            marks.dots(axes, years, floor + heights, _COLOURS[role], size=3.5)
        if name in zeros:
            axes.plot(years[zeros[name]], np.full(zeros[name].sum(), floor), "x", color=RED)
        short = name if len(name) <= _NAME_LETTERS else name[: _NAME_LETTERS - 1] + "…"
        label = say(language, f"reading.plot.{role}", name=short)
        text = say(language, "reading.plot.row", label=label, low=low, high=high)
        place = axes.get_yaxis_transform()
        axes.text(
            0.01, floor + _FILL + 0.08, text, transform=place, color=INK, size=9, parse_math=False
        )
