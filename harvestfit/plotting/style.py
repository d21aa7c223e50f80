"""The palette and matplotlib's settings.

The colours follow Okabe and Ito's set, which stays distinct under colour blindness.
"""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.rcsetup import cycler

INK, GREY, RULE, WHITE = "#1c2733", "#66717d", "#e2e6ea", "#ffffff"
BLUE, SKY, GREEN = "#0072b2", "#56b4e9", "#009e73"
ORANGE, RED, PURPLE, BROWN = "#e69f00", "#c84b00", "#b5619a", "#96713d"
QUADRANTS = {"green": "#b5e3d3", "yellow": "#fbf5bd", "orange": "#f7d199", "red": "#e8a08a"}
SERIES = (BLUE, ORANGE, GREEN, PURPLE, BROWN, RED, INK)
"""The colours of lines that are told apart by colour. ``SKY`` is for fills, being close to blue."""
FONT_SIZE = 10

_SETTINGS: dict[Any, Any] = {
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "font.size": FONT_SIZE,
    "text.color": INK,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "harvestfit",
    "axes.prop_cycle": cycler(color=SERIES),
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.titlesize": "medium",
    "axes.titley": 1.0,
    **{f"axes.spines.{side}": False for side in ("top", "right", "left")},
    "axes.formatter.limits": (-4, 7),
    "axes.formatter.useoffset": False,
    "axes.axisbelow": True,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "grid.color": RULE,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "ytick.left": False,
    "ytick.major.pad": 1.0,
    "lines.linewidth": 1.7,
    "lines.solid_capstyle": "butt",
    "legend.frameon": False,
    "legend.fontsize": FONT_SIZE - 0.5,
    "legend.borderpad": 0,
    "legend.borderaxespad": 0,
    "legend.labelspacing": 0.3,
    "legend.handlelength": 1.7,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.2,
}


@contextmanager
def styled() -> Iterator[None]:
    """Draw in harvestfit's style, whatever the user's matplotlibrc says."""
    defaults: dict[Any, Any] = dict(dict.items(matplotlib.rcParamsDefault))
    del defaults["backend"]
    with matplotlib.rc_context(defaults | _SETTINGS), warnings.catch_warnings():
        # Text stays text, so the reader's own fonts supply what matplotlib's lacks.
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        yield
