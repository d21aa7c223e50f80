"""The path of a typed fishery, beside its growth and harvest."""

from pathlib import Path
from typing import Any

import numpy as np

from harvestfit.plotting.output import plot_file
from harvestfit.plotting.scales import set_ticks
from harvestfit.plotting.style import BLUE, GREEN, INK, ORANGE, RED, WHITE
from harvestfit.whatif.layout import amount
from harvestfit.whatif.typed import Analysis
from harvestfit.whatif.typed_text import policy

_UNIT = "unit of the population"


def mark_equilibrium(axes: Any, place: tuple[float, float], stable: bool) -> None:
    colour, face, label = (GREEN, GREEN, "Stable") if stable else (RED, WHITE, "Not stable")
    style = {"markeredgewidth": 1.8, "markersize": 8, "clip_on": False, "zorder": 5}
    axes.plot(*place, "o", color=colour, markerfacecolor=face, label=label, **style)


def _path(axes: Any, analysis: Analysis) -> None:
    fishery, question = analysis.fishery, analysis.question
    times = np.linspace(0.0, question.years, 401)
    dates = times + (question.year or 0)
    stock = fishery.path(times)
    axes.plot(dates, stock, color=BLUE, linewidth=2, label="As typed", clip_on=False)
    if others := [variant.path(times) for variant in fishery.variants(question.error).values()]:
        band = np.min([stock, *others], axis=0), np.max([stock, *others], axis=0)
        label = f"Parameters off by {amount(100 * question.error)}%"
        axes.fill_between(dates, *band, color=BLUE, alpha=0.2, linewidth=0, label=label)
    for point in analysis.equilibria:
        colour, label = (GREEN, "Stable equilibrium") if point.stable else (RED, "Tipping point")
        axes.axhline(point.stock, color=colour, linestyle="--", linewidth=1.2, label=label)
    if question.level is not None:
        axes.axhline(question.level, color=INK, linestyle=":", label="Level asked for")
    xlabel = "Years from the start" if question.year is None else "Year"
    axes.set(xlabel=xlabel, ylabel=f"Stock ({_UNIT})", xlim=dates[[0, -1]], ylim=(0, None))


def _balance(axes: Any, analysis: Analysis) -> None:
    fishery = analysis.fishery
    growth, harvest, x0 = fishery.growth, fishery.plan[-1], fishery.x0
    widest = max([x0, *(point.stock for point in analysis.equilibria)])
    x = np.linspace(0.0, max(growth.K, x0) if growth.K else 2 * widest, 401)
    axes.axhline(0, color=INK, linewidth=0.5)
    axes.plot(x, growth(x), color=BLUE, linewidth=2, label="Growth")
    axes.plot(x, np.broadcast_to(harvest(x), x.shape), color=ORANGE, linewidth=2, label="Harvest")
    axes.axvline(x0, color=INK, linestyle=":", label="Starting stock")
    for point in analysis.equilibria:
        mark_equilibrium(axes, (point.stock, growth(point.stock)), point.stable)
    axes.set(xlabel=f"Stock ({_UNIT})", ylabel=f"Amount per year ({_UNIT})", xlim=(0, None))


def draw(analysis: Analysis, path: Path) -> None:
    fishery = analysis.fishery
    title = f"{fishery.growth.law.capitalize()} growth under {policy(fishery.plan)}"
    with plot_file(path, title) as (left, right):
        _path(left, analysis)
        _balance(right, analysis)
        for axis in (left.yaxis, right.xaxis, right.yaxis):
            set_ticks(axis)
