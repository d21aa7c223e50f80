"""The background of a Kobe plot: stock size across, fishing pressure up, in four colours."""

from harvestfit.report.plot import Pen, Plot
from harvestfit.report.scales import Scale
from harvestfit.text import say

_RED, _ORANGE, _YELLOW, _GREEN = "#e8a08a", "#f7d199", "#fbf5bd", "#b5e3d3"
_WIDEST = 4.0
"""Past this B/Bmsy the left quarters are too narrow for their names, which go to the key."""


def kobe_plot(language: str, right: float, top: float, height: float = 190) -> Plot:
    """Return an empty Kobe plot that reaches at least B/Bmsy = ``right`` and F/Fmsy = ``top``.

    Each quarter is named in its corner, so that colour is not the only cue.
    """
    right, top = max(right, 2.0), max(top, 2.0)
    floor = -13 / height * top  # A strip for the lower names, where no stock can be.
    across = Scale(say(language, "figures.axis.b_bmsy"), 0, right)
    plot = Plot(language, across, Scale(say(language, "figures.axis.f_fmsy"), floor, top), height)
    for name, colour, x, y in (
        ("red", _RED, 0, top),
        ("orange", _ORANGE, right, top),
        ("yellow", _YELLOW, 0, floor),
        ("green", _GREEN, right, floor),
    ):
        plot.area([x, 1, 1, x], [y, y, 1, 1], colour, 1.0)
        text = say(language, f"figures.kobe.{name}")
        if x == 0 and right > _WIDEST:
            plot.line([], [], Pen(colour, text.replace("\n", " "), width=7))
            continue
        place = right * (0.985 if x else 0.012), y - 0.02 * top if y > 0 else 0.7 * floor
        corner = {"ha": "right" if x else "left", "va": "top" if y > 0 else "baseline"}
        plot.note(place[0], place[1], text, fontsize=8, **corner)
    plot.level(1, dashes="-")
    plot.upright(1, dashes="-")
    return plot
