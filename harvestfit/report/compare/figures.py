"""The figures of the comparison page: the bridge, and old and new on the same axes."""

from collections.abc import Iterator
from itertools import accumulate
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from harvestfit.arrays import LEVELS, Floats, or_infinite
from harvestfit.plotting.marks import area, fan, level
from harvestfit.plotting.output import blank_axes, lay_out, svg_of
from harvestfit.plotting.scales import Scale, frame, from_zero, over_years
from harvestfit.plotting.style import BLUE, GREY, ORANGE, styled
from harvestfit.results import Stored
from harvestfit.text import say

_LOOKS: dict[str, dict[str, Any]] = {
    "old": {"colour": ORANGE, "linestyle": "--"},
    "new": {"colour": BLUE},
}


def _series(stored: Stored, name: str) -> tuple[list[int], Floats]:
    """Return the years and the (quantile, year) table. The stock's size runs to the advice year."""
    years, table, status = stored.years, stored.trajectory[name], stored.summary.status
    if name == "F_Fmsy":
        return years, table
    last = [or_infinite(status[name][quantile]) for quantile in LEVELS]
    return [*years, status.year], np.column_stack([table, last])


def _overlay(axes: Axes, sides: dict[str, Stored], name: str, label: str, language: str) -> None:
    series = {side: _series(stored, name) for side, stored in sides.items()}
    years = [year for own, _ in series.values() for year in own]
    # The upper quartile sets the scale, so that a very wide interval does not flatten the medians.
    reach = [np.fmin(table[6], 1.5 * table[4]) for _, table in series.values()]
    across = over_years(say(language, "compare.figure.year"), years)
    frame(axes, language, across, from_zero(label, *reach, 0 if name == "B" else 1.1))
    for side, (own, table) in series.items():
        words = say(language, f"compare.page.{side}")
        fan(axes, own, table, inner=False, label=words, **_LOOKS[side])
    if name != "B":
        level(axes, 1)


def _catches(axes: Axes, sides: dict[str, Stored], label: str, language: str) -> None:
    stocks = [stored.stock for stored in sides.values()]
    across = over_years(say(language, "compare.figure.year"), np.hstack([s.years for s in stocks]))
    frame(axes, language, across, from_zero(label, *(stock.catch for stock in stocks)))
    for side, stock in reversed([*zip(sides, stocks, strict=True)]):
        look: dict[str, Any] = dict(_LOOKS[side], label=say(language, f"compare.page.{side}"))
        axes.plot(stock.years, stock.catch, color=look.pop("colour"), **look)


def _waterfall(axes: Axes, bridge: dict[str, Any], label: str, language: str) -> None:
    """Draw each part as a bar that starts where the one before it ended."""
    ends = list(accumulate(bridge["parts"].values(), initial=bridge["old"]["catch"]))
    bars = [(0, ends[0], ORANGE), *zip(ends, ends[1:], [GREY] * len(ends), strict=False)]
    bars.append((0, bridge["new"]["catch"], BLUE))
    frame(axes, language, Scale("", -0.5, len(bars) - 0.5), from_zero(label, ends))
    for at, (start, end, colour) in enumerate(bars):
        area(axes, at + np.array([-0.35, 0.35, 0.35, -0.35]), [start, start, end, end], colour)
        if at + 1 < len(bars):
            axes.plot([at - 0.35, at + 1.35], [end, end], color=GREY, linewidth=0.7)
    names = (say(language, f"compare.bar.{key}") for key in ("old", *bridge["parts"], "new"))
    axes.set_xticks(range(len(bars)), list(names), fontsize=8)


def comparison_figures(
    old: Stored, new: Stored, changes: dict[str, Any], language: str
) -> Iterator[tuple[str, str]]:
    """Give the name and the SVG of each figure that these two results allow."""
    sides, unit = {"old": old, "new": new}, new.summary.unit or say(language, "workbook.no_unit")
    names = ["bridge"] if changes["bridge"] and any(changes["bridge"]["parts"].values()) else []
    if old.stock.has_table and new.stock.has_table:
        names += ["B_Bmsy", "F_Fmsy", *(("B", "catch") if changes["same_unit"] else ())]
    unfit = "unfit" in (old.summary.verdict.level, new.summary.verdict.level)
    for name in names:
        label = say(language, f"compare.figure.{name}.axis", unit=unit)
        with styled():
            axes, stamp = blank_axes(), ""
            if name == "bridge":
                _waterfall(axes, changes["bridge"], label, language)
            elif name == "catch":
                _catches(axes, sides, label, language)
            else:
                _overlay(axes, sides, name, label, language)
                stamp = say(language, "compare.figure.unfit") if unfit else ""
            svg = svg_of(lay_out(axes, stamp), label)
        yield name, svg
