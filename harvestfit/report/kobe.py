"""The background of a Kobe plot: stock size across, fishing pressure up, in four colours."""

from harvestfit.report.plot import Plot
from harvestfit.report.scales import Scale
from harvestfit.text import say

_RED, _ORANGE, _YELLOW, _GREEN = "#e8a08a", "#f7d199", "#fbf5bd", "#b5e3d3"


def kobe_plot(language: str, right: float, top: float, height: float = 190) -> Plot:
    """Return an empty Kobe plot that reaches at least B/Bmsy = ``right`` and F/Fmsy = ``top``.

    Each quarter is named in its corner, so that colour is not the only cue.
    """
    right, top = max(right, 2.0), max(top, 2.0)
    across = Scale(say(language, "figures.axis.b_bmsy"), 0, right)
    plot = Plot(language, across, Scale(say(language, "figures.axis.f_fmsy"), 0, top), height)
    for name, colour, x, y in (
        ("red", _RED, 0, top),
        ("orange", _ORANGE, right, top),
        ("yellow", _YELLOW, 0, 0),
        ("green", _GREEN, right, 0),
    ):
        plot.area([x, 1, 1, x], [y, y, 1, 1], colour, 1.0)
        plot.note(
            right * (0.985 if x else 0.015),
            top * (0.98 if y else 0.02),
            say(language, f"figures.kobe.{name}"),
            ha="right" if x else "left",
            va="top" if y else "bottom",
            fontsize=8,
        )
    plot.level(1, dashes="-")
    plot.upright(1, dashes="-")
    plot.axes.tick_params(grid_alpha=0)
    return plot
