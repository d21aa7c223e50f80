"""A picture of a stock's series as they were read, so that a misread shows at a glance."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from harvestfit import text
from harvestfit.arrays import Floats
from harvestfit.plotting import marks
from harvestfit.plotting.scales import Scale, frame, over_years
from harvestfit.plotting.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, WHITE
from harvestfit.stock import Stock
from harvestfit.text.numbers import years_in

Say = Callable[..., str]
"""Fills the template of a key with the values that are named."""

_COLOURS = {"catch": GREY, "effort": ORANGE, "cpue": BLUE, "index": GREEN, "covariate": PURPLE}
_FILL = 0.6
"""The share of a row that its series takes. Its label takes the rest."""
_NAME_LETTERS = 24


def draw_catch(
    axes: Axes, stock: Stock, heights: Floats, colour: str, floor: float, say: Say, **look: Any
) -> None:
    """Draw a bar for each recorded catch, and a hollow square for each one that was filled in."""
    notes = (note for note in stock.notes if note.key.startswith("reading.filled_"))
    filled = np.isin(stock.years, [y for note in notes for y in years_in(note.values["years"])])
    marks.bars(axes, stock.years, np.where(filled, 0, heights), colour, floor, **look)
    if filled.any():
        hollow: Any = {"color": INK, "mfc": WHITE, "ms": 4, "label": say("figures.key.filled")}
        axes.plot(stock.years[filled], floor + heights[filled], "s", clip_on=False, **hollow)


def draw_series(axes: Axes, stock: Stock, language: str = "en", say: Say | None = None) -> None:
    """Draw each series in a row of its own, from zero, under its name, role and range.

    An index that the settings leave out of the fit is grey and hollow, and its label says so.
    """
    every, years, say = stock.series, stock.years, say or partial(text.say, language)
    rows = Scale("", -0.08, len(every), "blank")
    frame(axes, language, over_years(say("figures.axis.year"), years), rows)
    zeros = {index.name: index.zero for index in stock.indices if index.zero is not None}
    for floor, (name, role, values) in zip(reversed(range(len(every))), every, strict=True):
        known = values[np.isfinite(values)]
        low, high = (float(known.min()), float(known.max())) if known.size else (0.0, 0.0)
        bottom = min(low, 0.0) if role != "covariate" else low
        heights = _FILL * (values - bottom) / (high - bottom or 1.0)
        unused = role in ("index", "cpue") and not stock.settings.of_index(name).use
        axes.axhline(floor, color=GREY, linewidth=0.5)
        if role == "catch":
            draw_catch(axes, stock, heights, _COLOURS[role], floor, say)
        elif unused:
            axes.plot(years, floor + heights, "o:", color=GREY, mfc=WHITE, ms=3, linewidth=1)
        else:
            axes.plot(years, floor + heights, color=_COLOURS[role], linewidth=1)
            marks.dots(axes, years, floor + heights, _COLOURS[role], size=3.5)
        if name in zeros:
            axes.plot(years[zeros[name]], np.full(zeros[name].sum(), floor), "x", color=RED)
        short = name if len(name) <= _NAME_LETTERS else name[: _NAME_LETTERS - 1] + "…"
        label = say(f"figures.series.role.{role}", name=short)
        words = say(
            f"figures.series.{'unused' if unused else 'row'}", label=label, low=low, high=high
        )
        place = axes.get_yaxis_transform()
        axes.text(0.01, floor + _FILL + 0.08, words, transform=place, color=INK, size=9)
