"""The phase plot of two species, beside their paths in time."""

from pathlib import Path
from typing import Any

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.plotting.output import plot_file
from harvestfit.plotting.scales import set_ticks
from harvestfit.plotting.style import BLUE, GREY, INK, ORANGE
from harvestfit.whatif.community import Prospects
from harvestfit.whatif.layout import plot_title, with_unit
from harvestfit.whatif.typed_plot import mark_equilibrium

_COLOURS = (BLUE, ORANGE)


def _extent(prospects: Prospects) -> Floats:
    """Return the axes' ends: room for the equilibria, and for the path while both species live."""
    anchors = np.max([point.stocks for point in prospects.equilibria], axis=0)
    if (path := prospects.path) is None:
        return np.where(anchors > 0, 1.8 * anchors, 1.0)
    anchors = np.maximum(anchors, path[0])
    living = path[(path > 0).all(axis=1)]
    return 1.15 * np.clip(living.max(axis=0), anchors, 20 * anchors)


def _phase(axes: Any, prospects: Prospects, extent: Floats) -> None:
    community = prospects.community
    n1, n2 = np.meshgrid(*(np.linspace(1e-4, 1, 200) * end for end in extent))
    change = np.moveaxis(community.central.change(n1, n2), -1, 0)
    axes.streamplot(n1, n2, *change, color=GREY, linewidth=0.5, density=0.8, arrowsize=0.8)
    for name, colour, rate in zip(community.names, _COLOURS, change, strict=True):
        if rate.min() < 0 < rate.max():
            axes.contour(n1, n2, rate, [0.0], colors=colour, linestyles="--")
            axes.plot([], [], "--", color=colour, label=f"No change in {name}")
    for point in prospects.equilibria:
        mark_equilibrium(axes, point.stocks, point.stable)
    xlabel, ylabel = map(
        with_unit, (f"Size of {name}" for name in community.names), community.units
    )
    axes.set(xlabel=xlabel, ylabel=ylabel, xlim=(0, extent[0]), ylim=(0, extent[1]))
    set_ticks(axes.xaxis)
    set_ticks(axes.yaxis)


def _history(axes: Any, prospects: Prospects, path: Floats, extent: Floats) -> None:
    # The species may have different units, so each is drawn as a multiple of its start.
    for name, colour, sizes in zip(prospects.community.names, _COLOURS, path.T, strict=True):
        axes.plot(prospects.times, sizes / sizes[0], color=colour, label=f"Size of {name}")
    top = np.max(extent / path[0])
    axes.set(xlabel="Years from the start", ylabel="Multiple of the starting size")
    axes.set(xlim=(0, prospects.years), ylim=(-0.01 * top, top))


def draw(prospects: Prospects, file: Path) -> None:
    community, extent = prospects.community, _extent(prospects)
    count = 1 if prospects.path is None else 2
    with plot_file(file, plot_title(community.title, bool(community.unfit)), count) as axes:
        _phase(axes[0], prospects, extent)
        if prospects.path is not None:
            path = np.minimum(prospects.path, 10 * extent)
            axes[0].plot(*path.T, color=INK, linewidth=1.5, label="Path")
            axes[0].plot(*path[0], "s", color=INK, label="Start")
            _history(axes[1], prospects, path, extent)
