"""The Kobe plot of all stocks."""

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from harvestfit.arrays import Floats
from harvestfit.plotting.marks import kobe_background
from harvestfit.plotting.output import WIDTH, blank_axes, lay_out, svg_of
from harvestfit.plotting.style import INK, WHITE, styled
from harvestfit.report.portfolio.rows import PortfolioRow
from harvestfit.text import say

_REACH = 4.0
"""Larger ratios are drawn at this value, so that one extreme stock does not squeeze the rest."""
_HEIGHT, _FONT = 240, 7
_QUADRANTS = {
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

    @property
    def is_beyond(self) -> bool:
        return max(self.size, self.pressure) > _REACH


@dataclass(frozen=True)
class PortfolioPlot:
    svg: str
    alt: str
    caption: str
    quadrants: dict[int, str]
    """Where each stock lies, by its number, so that a filter can count them again."""


def _number(axes: Axes, marks: list[_Mark], places: Floats) -> None:
    """Write each stock's number beside its mark, if there it can belong to no other mark."""
    right, (bottom, top) = axes.get_xlim()[1], axes.get_ylim()
    frame = np.array([WIDTH - 40, _HEIGHT * top / (top - bottom)])  # Lengths here are in points.
    scale = frame / [right, top]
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
                look: dict[str, Any] = {"ha": "center", "va": "center_baseline", "fontsize": _FONT}
                axes.text(x, y, str(mark.number), gid=f"number-{mark.number}", **look)
                taken = np.vstack([taken, centre])
                break


def _draw(marks: list[_Mark], language: str) -> str:
    medians = np.array([(mark.size, mark.pressure) for mark in marks])
    places = np.minimum(medians, _REACH)
    right, top = 1.17 * places.max(axis=0)  # The margin holds the upper quadrants' names.
    axes = blank_axes()
    kobe_background(axes, language, float(right), float(top))
    size = 5 if len(marks) < 60 else 3
    for mark, (x, y) in zip(marks, places, strict=True):
        look: dict[str, Any] = {"color": INK, "mfc": WHITE if mark.unfit else INK, "mew": 0.7}
        shape, name = "^" if mark.is_beyond else "o", f"mark-{mark.number}"
        axes.plot(x, y, shape, ms=size, clip_on=False, scalex=False, scaley=False, gid=name, **look)
    _number(axes, marks, places)
    stamp = say(language, "portfolio.kobe.unfit") if any(mark.unfit for mark in marks) else ""
    svg = svg_of(lay_out(axes, stamp, _HEIGHT), say(language, "portfolio.kobe.heading"))
    return re.sub(r'<g id="(mark|number)-(\d+)"', r'<g class="\1" data-row="\2"', svg)


def kobe_figure(rows: list[PortfolioRow], language: str) -> PortfolioPlot | None:
    """Plot the stocks that have a fishing pressure, numbered by their place among ``rows``."""
    marks = [
        _Mark(number, row.B_Bmsy, row.F_Fmsy, row.unfit)
        for number, row in enumerate(rows, 1)
        if row.B_Bmsy is not None and row.F_Fmsy is not None
    ]
    if not marks:
        return None
    quadrants = {mark.number: _QUADRANTS[mark.size < 1, mark.pressure > 1] for mark in marks}
    counts = {name: [*quadrants.values()].count(name) for name in _QUADRANTS.values()}
    notes = {
        "caption": True,
        "beyond": any(mark.is_beyond for mark in marks),
        "left_out": len(marks) < len(rows),
    }
    caption = " ".join(
        say(language, f"portfolio.kobe.{key}", count=len(rows) - len(marks), reach=_REACH)
        for key, applies in notes.items()
        if applies
    )
    with styled():
        svg = _draw(marks, language)
    alt = say(language, "portfolio.kobe.alt", total=len(marks), **counts)
    return PortfolioPlot(svg, alt, caption, quadrants)
