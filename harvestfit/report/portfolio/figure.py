"""The Kobe plot of all stocks."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.report.kobe import kobe_plot
from harvestfit.report.plot import WIDTH, Plot
from harvestfit.report.portfolio.rows import Row
from harvestfit.report.style import INK, WHITE, styled
from harvestfit.text import say

_REACH = 4.0
"""Where marks stop, so that one extreme stock does not squeeze the rest into a corner."""
_HEIGHT = 240
_FONT = 7
_QUARTERS = {
    (True, True): "both",
    (True, False): "overfished",
    (False, True): "overfishing",
    (False, False): "neither",
}


class _Mark(NamedTuple):
    number: int
    size: float
    pressure: float
    unfit: bool


@dataclass(frozen=True)
class Figure:
    svg: str
    alt: str
    caption: str


def _number(plot: Plot, marks: list[_Mark], places: Floats) -> None:
    """Write each stock's number beside its mark, if there it can belong to no other mark."""
    frame = np.array([WIDTH - 40, _HEIGHT * plot.y.high / (plot.y.high - plot.y.low)])
    scale = frame / [plot.x.high, plot.y.high]
    points = taken = places * scale
    for own, mark in enumerate(marks):
        half = np.array([0.32 * _FONT * len(str(mark.number)), 0.5 * _FONT])
        for side in (1, 0), (-1, 0), (0, 1), (0, -1):
            centre = points[own] + side * (half + 4)
            others = np.delete(taken, own, axis=0)
            inside = (centre > half).all() and (centre < frame - half).all()
            crowded = (abs(others - centre) < half + 7).all(axis=1).any()
            if inside and not crowded:
                x, y = centre / scale
                plot.note(x, y, str(mark.number), ha="center", va="center_baseline", fontsize=_FONT)
                taken = np.vstack([taken, centre])
                break


def _draw(marks: list[_Mark], language: str) -> str:
    medians = np.array([(mark.size, mark.pressure) for mark in marks])
    places, beyond = np.minimum(medians, _REACH), (medians > _REACH).any(axis=1)
    right, top = 1.17 * places.max(axis=0)  # Keeps the marks off the names of the upper quarters.
    plot = kobe_plot(language, right, top, _HEIGHT)
    unfit = np.array([mark.unfit for mark in marks])
    size = 5 if len(marks) < 60 else 3
    for chosen, face in (unfit, WHITE), (~unfit, INK):
        for shown, shape in (chosen & ~beyond, "o"), (chosen & beyond, "^"):
            x, y = places[shown].T
            plot.axes.plot(x, y, shape, color=INK, mfc=face, ms=size, mew=0.7, clip_on=False)
    _number(plot, marks, places)
    stamp = say(language, "portfolio.kobe.unfit") if unfit.any() else ""
    return plot.svg(say(language, "portfolio.kobe.heading"), stamp)


def kobe_figure(rows: list[Row], language: str) -> Figure | None:
    """Plot the stocks that have a fishing pressure, numbered by their place among ``rows``."""
    marks = [
        _Mark(number, row.B_Bmsy, row.F_Fmsy, row.verdict == "unfit")
        for number, row in enumerate(rows, 1)
        if row.B_Bmsy is not None and row.F_Fmsy is not None
    ]
    if not marks:
        return None
    quarters = Counter(_QUARTERS[mark.size < 1, mark.pressure > 1] for mark in marks)
    counts = {name: quarters[name] for name in _QUARTERS.values()}
    notes = {
        "caption": True,
        "beyond": any(max(mark.size, mark.pressure) > _REACH for mark in marks),
        "left_out": len(marks) < len(rows),
    }
    caption = " ".join(
        say(language, f"portfolio.kobe.{key}", count=len(rows) - len(marks), reach=_REACH)
        for key, applies in notes.items()
        if applies
    )
    with styled():
        svg = _draw(marks, language)
    return Figure(svg, say(language, "portfolio.kobe.alt", total=len(marks), **counts), caption)
