"""Ways of drawing that many figures use. Set the axes' limits first, as ``frame`` does."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon
from numpy.typing import ArrayLike

from harvestfit.arrays import Floats
from harvestfit.plotting.scales import Scale, frame
from harvestfit.plotting.style import BLUE, GREY, QUADRANTS, RED
from harvestfit.text import say

_WIDEST_KOBE = 4.0
"""Past this B/Bmsy the left quadrants are too narrow for their names, which go to the legend."""


def _capped(axes: Axes, values: ArrayLike) -> Floats:
    """Let an infinite value run off the top of the plot, where matplotlib would leave it out."""
    ceiling = np.inf if axes.get_autoscaley_on() else 20 * axes.get_ylim()[1]
    return np.minimum(np.asarray(values, dtype=float), ceiling)


def area(axes: Axes, x: ArrayLike, y: ArrayLike, colour: str, **look: Any) -> None:
    """Fill a polygon, behind the lines."""
    corners = np.column_stack([np.asarray(x), np.asarray(y)])
    axes.add_artist(Polygon(corners, facecolor=colour, linewidth=0, **{"zorder": 0.6, **look}))
    axes.update_datalim(corners)


def bars(axes: Axes, x: Any, heights: Any, colour: str, floor: float = 0, **look: Any) -> None:
    """Draw a bar for each year, as one shape."""
    corners = np.add.outer(x, [-0.38, -0.38, 0.38, 0.38]), np.outer(heights, [0, 1, 1, 0])
    area(axes, corners[0].ravel(), floor + np.nan_to_num(corners[1]).ravel(), colour, **look)


def band(
    axes: Axes, x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: str, alpha: float = 0.17
) -> None:
    """Shade between two lines, leaving out the places where either is NaN."""
    edges = np.array([x, _capped(axes, low), _capped(axes, high)])
    across, bottom, top = edges[:, np.isfinite(edges).all(axis=0)]
    if across.size:
        area(axes, [*across, *across[::-1]], [*bottom, *top[::-1]], colour, alpha=alpha)


def fan(
    axes: Axes, x: ArrayLike, table: Floats, colour: str = BLUE, inner: bool = True, **look: Any
) -> None:
    """Draw the median and the 95% and 50% intervals of a (quantile, x) table."""
    band(axes, x, table[0], table[6], colour)
    if inner:
        band(axes, x, table[2], table[4], colour)
    axes.plot(x, _capped(axes, table[3]), color=colour, **look)


def segments(axes: Axes, start: Any, end: Any, colour: str, **look: Any) -> None:
    """Join each (x, y) of ``start`` to that of ``end``. One path is cheaper than many lines."""
    x0, y0, x1, y1, gap = np.broadcast_arrays(*start, *end, np.nan)
    x, y = np.stack([x0, x1, gap], -1).ravel(), np.stack([y0, y1, gap], -1).ravel()
    axes.plot(x, _capped(axes, y), color=colour, **look)


def dots(axes: Axes, x: ArrayLike, y: ArrayLike, colour: str, size: float = 5, **look: Any) -> None:
    size = size if np.size(x) < 100 else size / 2
    axes.plot(x, y, "o", color=colour, markersize=size, **{"markeredgewidth": 0, **look})


def rings(axes: Axes, x: ArrayLike, y: ArrayLike, label: str) -> None:
    """Draw attention to some points."""
    axes.plot(x, y, "o", color=RED, mfc="none", mew=1.4, ms=11, label=label, clip_on=False)


def level(axes: Axes, y: float, label: str = "", colour: str = GREY, dashes: str = "--") -> None:
    axes.axhline(y, color=colour, linestyle=dashes, linewidth=1.1, label=label)


def upright(axes: Axes, x: float, label: str = "", colour: str = GREY, dashes: str = "--") -> None:
    axes.axvline(x, color=colour, linestyle=dashes, linewidth=1.1, label=label)


def kobe_background(axes: Axes, language: str, right: float, top: float) -> None:
    """Set up a Kobe plot that reaches at least B/Bmsy = ``right`` and F/Fmsy = ``top``.

    Each quadrant is named in its corner, so that colour is not the only cue.
    """
    right, top = max(right, 2.0), max(top, 2.0)
    floor = -0.08 * top  # This strip holds the lower names, where no stock can be.
    across, up = (say(language, f"figures.axis.{name}") for name in ("b_bmsy", "f_fmsy"))
    frame(axes, language, Scale(across, 0, right), Scale(up, floor, top))
    corners = (right, floor), (0, floor), (right, top), (0, top)
    for (name, colour), (x, y) in zip(QUADRANTS.items(), corners, strict=True):
        text, narrow = say(language, f"figures.kobe.{name}"), x == 0 and right > _WIDEST_KOBE
        area(
            axes,
            [x, 1, 1, x],
            [y, y, 1, 1],
            colour,
            label=text.replace("\n", " ") if narrow else "",
        )
        if not narrow:
            place = right * (0.985 if x else 0.012), 0.98 * top if y > 0 else 0.7 * floor
            corner: Any = {"ha": "right" if x else "left", "va": "top" if y > 0 else "baseline"}
            axes.text(*place, text, fontsize=8, **corner)
    segments(axes, ([0, 1], [1, floor]), ([right, 1], [1, top]), GREY, linewidth=1.1)
