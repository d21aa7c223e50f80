"""One look for every figure: the palette, matplotlib's settings, and the way to SVG.

The colours follow Okabe and Ito's set, which stays distinct under colour blindness.
"""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure

INK, GREY, RULE, WHITE = "#1c2733", "#66717d", "#e2e6ea", "#ffffff"
BLUE, SKY, GREEN = "#0072b2", "#56b4e9", "#009e73"
ORANGE, RED = "#e69f00", "#c84b00"
FONT_SIZE = 10

RC: dict[Any, Any] = {
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "font.size": FONT_SIZE,
    "text.color": INK,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "harvestfit",
    "axes.edgecolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "axes.axisbelow": True,
    "axes.titley": 1.0,
    "grid.color": RULE,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "ytick.left": False,
    "ytick.major.pad": 1.0,
    "lines.linewidth": 1.7,
    "path.simplify": False,
}

_PATH = re.compile(r' d="[^"]*"')
_SURPLUS_DIGITS = re.compile(r"(?<=\.\d\d)\d+")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@contextmanager
def styled() -> Iterator[None]:
    """Draw in harvestfit's style, whatever the user's matplotlibrc says."""
    defaults: dict[Any, Any] = dict(dict.items(matplotlib.rcParamsDefault))
    with matplotlib.rc_context(defaults | RC), warnings.catch_warnings():
        # Text stays text, so the reader's own fonts supply what matplotlib's lacks.
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        yield


def svg_of(figure: Figure, title: str) -> str:
    """Return a figure as a small SVG file. Call it, and draw, inside ``styled()``."""
    text = io.StringIO()
    metadata = {"Title": title, "Date": None, "Creator": None, "Format": None, "Type": None}
    FigureCanvasSVG(figure).print_svg(text, metadata=metadata)
    svg = _NOT_XML.sub(" ", text.getvalue())
    svg = svg[svg.index("<svg") :]
    return _PATH.sub(lambda path: _SURPLUS_DIGITS.sub("", path[0]).replace(" \n", ""), svg)
