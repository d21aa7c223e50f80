"""One pair of axes with a key above it, laid out by arithmetic.

matplotlib's own ticks, legends and layout engines measure every label many times over, which would
cost more than the fits. Lengths here are in points.
"""

import math
import textwrap
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from numpy.typing import ArrayLike

from harvestfit.arrays import Floats, evenly_spaced
from harvestfit.report.scales import Scale
from harvestfit.report.style import BLUE, FONT_SIZE, GREY, INK, RED, RULE, svg_of

WIDTH = 340
_LETTER = 0.57 * FONT_SIZE
_DIGIT = 0.64 * FONT_SIZE
_LINE = 1.35 * FONT_SIZE
_SWATCH = 22
_MOST_POINTS = 250  # A line needs no more at this width.


@dataclass(frozen=True)
class Pen:
    """How a line is drawn, and what the key calls it."""

    colour: str = BLUE
    label: str = ""
    dashes: str = "-"
    width: float = 1.7


def _thinned(*series: ArrayLike) -> list[Floats]:
    arrays = [np.asarray(each, dtype=float) for each in series]
    kept = evenly_spaced(len(arrays[0]), _MOST_POINTS)
    return [array[kept] for array in arrays]


def _wrapped(text: str, room: float) -> list[str]:
    return textwrap.wrap(text, int(room / _LETTER))


class Plot:
    """A figure in the making. Make it, draw on it and call ``svg`` inside ``style.styled()``."""

    def __init__(self, language: str, x: Scale, y: Scale, height: float = 160) -> None:
        self.language, self.x, self.y, self._height = language, x, y, height
        self._figure = Figure(dpi=72)
        self.axes = self._figure.add_axes((0, 0, 1, 1))
        self._key: dict[str, dict[str, Any]] = {}
        self.axes.set_axis_off()
        if x.kind == "log":
            self.axes.set_xscale("log")
        if y.kind == "log":
            self.axes.set_yscale("log")
        self.axes.set_xlim(x.low, x.high)
        self.axes.set_ylim(y.low, y.high)

    def _stroke(self, x: ArrayLike, y: ArrayLike, pen: Pen, **more: Any) -> None:
        look: dict[str, Any] = {
            "color": pen.colour,
            "linestyle": pen.dashes,
            "linewidth": pen.width,
        }
        look |= {"solid_capstyle": "butt", **more}
        self.axes.add_artist(Line2D(np.asarray(x, float), np.asarray(y, float), **look))
        if pen.label:
            self._key[pen.label] = look | {"linewidth": min(pen.width, 7)}

    def line(self, x: ArrayLike, y: ArrayLike, pen: Pen) -> None:
        across, up = _thinned(x, y)
        self._stroke(across, up, pen)

    def segments(self, start: tuple[Any, Any], end: tuple[Any, Any], pen: Pen, **more: Any) -> None:
        """Join each (x, y) of ``start`` to that of ``end``, as one path."""
        x0, y0, x1, y1 = np.broadcast_arrays(*(np.asarray(v, float) for v in (*start, *end)))
        gap = np.full(x0.shape, np.nan)
        x, y = np.stack([x0, x1, gap], -1).ravel(), np.stack([y0, y1, gap], -1).ravel()
        self._stroke(x, y, pen, **more)

    def dots(
        self, x: ArrayLike, y: ArrayLike, colour: str, label: str = "", size: float = 5
    ) -> None:
        """Draw points as very short round strokes, a tenth the size of markers in the file."""
        across, ticks = np.asarray(x, float), 2e-4
        if self.x.kind == "log":
            beside = across * (self.x.high / self.x.low) ** ticks
        else:
            beside = across + ticks * (self.x.high - self.x.low)
        size = size if across.size < 100 else size / 2
        self.segments((across, y), (beside, y), Pen(colour, width=size), solid_capstyle="round")
        if label:
            self._key[label] = {"color": colour, "marker": "o", "markersize": 4.5, "markevery": [1]}
            self._key[label]["linestyle"] = "none"

    def bars(self, x: ArrayLike, heights: ArrayLike, colour: str, label: str = "") -> None:
        width = 0.7 * (WIDTH - 60) / (self.x.high - self.x.low)
        self.segments((x, 0), (x, heights), Pen(colour, label, width=width))

    def area(self, x: ArrayLike, y: ArrayLike, colour: str, opacity: float) -> None:
        corners = np.column_stack([np.asarray(x, float), np.asarray(y, float)])
        shape = Polygon(corners, facecolor=colour, alpha=opacity, linewidth=0, zorder=0.4)
        self.axes.add_artist(shape)

    def band(self, x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: str) -> None:
        """Shade between two lines. An infinite value runs off the top, and NaN is left out."""
        across, bottom, top = _thinned(x, low, high)
        known = ~np.isnan(bottom) & ~np.isnan(top)
        if known.any():
            edge = np.minimum([*bottom[known], *top[known][::-1]], 20 * self.y.high)
            self.area([*across[known], *across[known][::-1]], edge, colour, 0.17)

    def fan(self, x: ArrayLike, table: Floats, pen: Pen, inner: bool = True) -> None:
        """Draw the median and the 95% and 50% intervals of a (quantile, x) table."""
        self.band(x, table[0], table[6], pen.colour)
        if inner:
            self.band(x, table[2], table[4], pen.colour)
        self.line(x, np.minimum(table[3], 20 * self.y.high), pen)

    def level(self, y: float, label: str = "", colour: str = GREY, dashes: str = "--") -> None:
        self._stroke([self.x.low, self.x.high], [y, y], Pen(colour, label, dashes, 1.1))

    def upright(self, x: float, label: str = "", colour: str = GREY, dashes: str = "--") -> None:
        self._stroke([x, x], [self.y.low, self.y.high], Pen(colour, label, dashes, 1.1))

    def note(self, x: float, y: float, text: str, **look: Any) -> None:
        self.axes.text(x, y, text, **{"fontsize": FONT_SIZE - 1, "color": INK, **look})

    def _key_places(self) -> list[tuple[float, int, str]]:
        """Flow the key's entries into rows. Return the left edge and row of each."""
        places, left, row = [], 2.0, 0
        for label in self._key:
            length = _SWATCH + _LETTER * len(label)
            if left > 2 and left + length > WIDTH:
                left, row = 2.0, row + 1
            places.append((left, row, label))
            left += length + 10
        return places

    def _ticks(self) -> tuple[dict[float, str], dict[float, str], float, float]:
        """Return the ticks across and up, and the margins they need on the left and right."""
        up = self.y.ticks(self.language)
        left = 10 + _DIGIT * max(map(len, up.values()), default=0)
        across = self.x.ticks(self.language, letters=(WIDTH - left - 14) / _DIGIT)
        last = max(across, default=self.x.low)
        beyond = (1 - self.x.share(last)) * (WIDTH - left) * 0.85
        return across, up, left, max(_DIGIT * len(across.get(last, "")) / 2 - beyond + 2, 6)

    def _draw_ticks(self, across: dict[float, str], up: dict[float, str]) -> None:
        x, y, depth = self.x, self.y, 3.5 / self._height
        foot, heights = self.axes.get_xaxis_transform(), list(up)
        self.segments((x.low, heights), (x.high, heights), Pen(RULE, width=0.8), zorder=0.1)
        starts = [x.low, *across], 0
        ends = [x.high, *across], [0] + [-depth] * len(across)
        self.segments(starts, ends, Pen(GREY, width=0.8), transform=foot, clip_on=False)
        look: dict[str, Any] = {"color": GREY, "fontsize": FONT_SIZE}
        for at, text in across.items():
            self.note(at, -4.2 * depth, text, ha="center", transform=foot, **look)
        for at, text in up.items():
            self.note(
                -0.015, y.share(at) - depth, text, ha="right", transform=self.axes.transAxes, **look
            )

    def svg(self, title: str, stamp: str = "") -> str:
        """Finish the figure. ``stamp`` is a warning that must travel with it."""
        figure, (across, up, left, right) = self._figure, self._ticks()
        self._draw_ticks(across, up)
        below, above = _wrapped(self.x.label, WIDTH - 8), _wrapped(self.y.label, WIDTH - 8)
        key = self._key_places()
        bottom = 24 + _LINE * len(below)
        key_top = bottom + self._height + 6 + _LINE * len(above)
        key_top += (key[-1][1] + 1.3) * _LINE if key else 0
        height = math.ceil(key_top + 3 + _LINE * bool(stamp))
        figure.set_size_inches(WIDTH / 72, height / 72)
        self.axes.set_position(
            (left / WIDTH, bottom / height, 1 - (left + right) / WIDTH, self._height / height)
        )

        def write(x: float, y: float, text: str, **look: Any) -> None:
            figure.text(x / WIDTH, y / height, text, **look)

        for row, line in enumerate(reversed(above)):
            write(2, bottom + self._height + 9 + row * _LINE, line)
        for row, line in enumerate(reversed(below)):
            middle = min((WIDTH + left - right) / 2, WIDTH - _LETTER * len(line) / 2 - 2)
            write(middle, 5 + row * _LINE, line, ha="center")
        for x, row, label in key:
            y = key_top - (row + 0.8) * _LINE
            swatch = np.array([x, x + 8, x + 16]) / WIDTH, np.full(3, (y + 3.3) / height)
            figure.add_artist(Line2D(*swatch, **self._key[label]))
            write(x + _SWATCH - 2, y, label, fontsize=FONT_SIZE - 0.5)
        if stamp:
            write(
                2, height - _LINE + 2, stamp, color=RED, fontweight="bold", fontsize=FONT_SIZE - 1
            )
        return svg_of(figure, title)
