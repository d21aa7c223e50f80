"""What the plots of both commands share."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from harvestfit.errors import InputError
from harvestfit.files import write_whole

# Okabe and Ito's colours, which stay apart under colour blindness.
BLUE, ORANGE, GREEN, RED, GREY = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#999999"

_FORMATS = ("png", "svg", "pdf")
_STYLE: Any = {
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.limits": (-4, 7),
    "axes.formatter.useoffset": False,
    "axes.titlesize": "medium",
    "legend.frameon": False,
    "legend.fontsize": "small",
}


@contextmanager
def panels(path: Path, title: str, illustration: bool = False, count: int = 2) -> Iterator[Any]:
    """Give axes side by side, and write them to the file once they are drawn."""
    kind = path.suffix.lower().removeprefix(".")
    if kind not in _FORMATS:
        raise InputError(f"--plot {path}: end the name with .png, .svg or .pdf")
    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"--plot {path}: name a file in a folder that exists")
    with matplotlib.rc_context(_STYLE):
        figure = Figure(figsize=(2 + 4.5 * count, 4.8), layout="constrained")
        figure.suptitle(f"{title} (illustration only)" if illustration else title)
        yield figure.subplots(1, count, squeeze=False)[0]
        for axes in figure.axes:
            axes.locator_params(axis="x", nbins=6)
            _legend(axes)
        content = io.BytesIO()
        figure.savefig(content, format=kind, dpi=130)
    write_whole(path, content.getvalue())


def _legend(axes: Any) -> None:
    """Name each thing once, under the axes, where the legend hides nothing."""
    handles, labels = axes.get_legend_handles_labels()
    named = dict(zip(labels, handles, strict=True))
    axes.legend(named.values(), named, loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=3)


def mark_equilibrium(axes: Any, place: tuple[float, float], stable: bool) -> None:
    colour, face, label = (GREEN, GREEN, "Stable") if stable else (RED, "white", "Not stable")
    style = {"markeredgewidth": 1.8, "markersize": 8, "clip_on": False, "zorder": 5}
    axes.plot(*place, "o", color=colour, markerfacecolor=face, label=label, **style)


def with_unit(label: str, unit: str | None) -> str:
    return f"{label} ({unit or 'its own unit'})"
