"""The axes of a plot: their reach, their labels, and ticks in the reader's language."""

import math
import textwrap
from dataclasses import dataclass
from typing import Literal

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from numpy.typing import ArrayLike

from harvestfit.arrays import Floats
from harvestfit.text import numbers

Kind = Literal["number", "year", "percent", "log", "blank"]
_LABEL_LETTERS = 56


@dataclass(frozen=True)
class Scale:
    """One axis. A ``blank`` one has no ticks."""

    label: str
    low: float
    high: float
    kind: Kind = "number"


def _finite(*series: ArrayLike) -> Floats:
    values = np.concatenate([np.asarray(each, dtype=float).ravel() for each in series])
    return values[np.isfinite(values)]


def from_zero(label: str, *series: ArrayLike) -> Scale:
    """Return a scale from 0 to just past the largest value."""
    return Scale(label, 0.0, 1.06 * float(_finite(*series).max(initial=0.0)) or 1.0)


def logarithmic(label: str, *series: ArrayLike) -> Scale:
    """Return a log scale around the positive values."""
    values = _finite(*series)
    values = values[values > 0] if (values > 0).any() else np.ones(1)
    return Scale(label, float(values.min()) / 1.08, float(values.max()) * 1.08, "log")


def over_years(label: str, years: ArrayLike) -> Scale:
    return Scale(label, _finite(years).min() - 0.6, _finite(years).max() + 0.6, "year")


def of_chance(label: str) -> Scale:
    return Scale(label, -0.02, 1.02, "percent")


def set_ticks(axis: Axis, language: str = "en", kind: Kind = "number") -> None:
    """Give an axis a few round ticks, written as the language writes numbers."""

    def written(value: float, _: float = 0) -> str:
        if kind == "percent":
            return numbers.percent(value, language)
        return f"{value:.0f}" if kind == "year" else numbers.significant(value, language, 6)

    low, high = sorted(axis.get_view_interval())
    wide = axis.axis_name == "x" and len(written(float(f"{high:.1g}"))) > 6  # type: ignore[attr-defined]
    locator: ticker.Locator
    if kind == "blank":
        locator = ticker.NullLocator()
    elif kind == "log" and high > 6 * low:
        decades = math.log10(high / low) * (1.6 if wide else 1)
        steps = (1, 2, 5) if decades < 2 else (1, 3) if decades < 3 else (1,)
        locator = ticker.LogLocator(subs=steps, numticks=4 if wide and decades > 5 else 7)
    else:
        locator = ticker.MaxNLocator(4 if wide else 6, steps=[1, 2, 5, 10], integer=kind == "year")
    axis.set_major_locator(locator)
    axis.set_minor_locator(ticker.NullLocator())
    axis.set_major_formatter(written)


def frame(axes: Axes, language: str, x: Scale, y: Scale) -> None:
    """Set both axes. The upright one's label is written level, above the plot."""
    for name, scale in ("x", x), ("y", y):
        axis, set_scale = getattr(axes, f"{name}axis"), getattr(axes, f"set_{name}scale")
        if axis.get_scale() == "log":
            set_scale("linear")
        getattr(axes, f"set_{name}lim")(scale.low, scale.high)
        if scale.kind == "log":
            set_scale("log")
        set_ticks(axis, language, scale.kind)
        axis.set_label_text(textwrap.fill(scale.label, _LABEL_LETTERS))
    axes.yaxis.label.set(rotation=0, ha="left", va="bottom", rotation_mode="default")
    axes.yaxis.set_label_coords(0, 1.04)
