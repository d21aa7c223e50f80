"""Finishing a figure: its legend, its margins and its file. Call these inside ``styled()``."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.transforms import ScaledTranslation

from harvestfit.errors import InputError
from harvestfit.files import write_whole
from harvestfit.plotting.style import FONT_SIZE, RED, styled

# Lengths are in points.
WIDTH, HEIGHT = 340, 128
_LETTER, _DIGIT, _LINE = 0.55 * FONT_SIZE, 0.64 * FONT_SIZE, 1.3 * FONT_SIZE
_LEGEND_DROP = 38

_PATH = re.compile(r' (?:d|x|y)="[^"]*"')
_SURPLUS_DIGITS = re.compile(r"(?<=\.\d\d)\d+")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def add_legend(axes: Axes, width: float = WIDTH, left: float = 0) -> int:
    """Name each thing once, under the axes and ``left`` of them. Return the number of rows."""
    handles, labels = axes.get_legend_handles_labels()
    named = dict(zip(labels, handles, strict=True))
    if not named:
        return 0
    lengths = [_LETTER * len(label) + 33 for label in named]
    for columns in range(len(named), 0, -1):
        # matplotlib fills the columns in this way.
        if sum(column.max() for column in np.array_split(lengths, columns)) <= width + 10:
            break
    drop = _LEGEND_DROP + _LINE * axes.get_xlabel().count("\n")
    corner = axes.transAxes + ScaledTranslation(-left / 72, -drop / 72, axes.figure.dpi_scale_trans)
    place: Any = {"loc": "upper left", "bbox_to_anchor": (0, 0), "bbox_transform": corner}
    axes.legend(named.values(), named, ncols=columns, **place)
    return -(-len(named) // columns)


def blank_axes(used: Axes | None = None) -> Axes:
    """Return empty axes for a chart. Emptying ``used`` ones halves its cost, as the ticks stay."""
    if used is None:
        return Figure(dpi=72, facecolor="white").add_axes((0, 0, 1, 1), facecolor="none")
    drawn = [*used.lines, *used.patches, *used.collections, *used.texts, *used.figure.texts]
    for artist in filter(None, [*drawn, used.get_legend()]):
        artist.remove()
    return used


def _longest_tick(axis: Axis) -> float:
    low, high = axis.get_view_interval()
    ticks = [at for at in axis.get_majorticklocs() if low <= at <= high]
    return _DIGIT * max(map(len, axis.get_major_formatter().format_ticks(ticks)), default=0)


def lay_out(axes: Axes, stamp: str = "", height: float = HEIGHT) -> Figure:
    """Size a chart around its labels. ``stamp`` is a warning that must travel with it.

    The margins are reckoned from the lengths of the labels, since matplotlib's layout engines
    would draw the figure twice.
    """
    figure = axes.figure
    assert isinstance(figure, Figure)
    left, right = 12 + _longest_tick(axes.yaxis), max(_longest_tick(axes.xaxis) / 2 + 2, 8)
    rows = add_legend(axes, WIDTH, left - 2)
    below = _LEGEND_DROP + _LINE * (rows + axes.get_xlabel().count("\n"))
    above = 8 + _LINE * (len(axes.get_ylabel().splitlines()) + bool(stamp))
    whole, inner = round(below + height + above), WIDTH - left - right
    figure.set_size_inches(WIDTH / 72, whole / 72)
    axes.set_position((left / WIDTH, below / whole, inner / WIDTH, height / whole))
    axes.yaxis.set_label_coords((2 - left) / inner, 1 + 7 / height)
    axes.xaxis.set_label_coords((WIDTH / 2 - left) / inner, -21 / height)
    if stamp:
        figure.text(2 / WIDTH, 1 - 10 / whole, stamp, color=RED, weight="bold", size=FONT_SIZE - 1)
    return figure


def svg_of(figure: Figure, title: str) -> str:
    """Return a figure as a small SVG file."""
    text = io.StringIO()
    metadata = {"Title": title, "Date": None, "Creator": None, "Format": None, "Type": None}
    FigureCanvasSVG(figure).print_svg(text, metadata=metadata)
    svg = _NOT_XML.sub(" ", text.getvalue())
    svg = svg[svg.index("<svg") :]
    return _PATH.sub(lambda path: _SURPLUS_DIGITS.sub("", path[0]).replace(" \n", ""), svg)


@contextmanager
def plot_file(path: Path, title: str, columns: int = 2, rows: int = 1) -> Iterator[list[Axes]]:
    """Give the axes of a command's ``--plot``, and write them to the file once they are drawn."""
    kind = path.suffix.lower().removeprefix(".")
    if kind not in ("png", "svg", "pdf"):
        raise InputError(f"--plot {path}: end the name with .png, .svg or .pdf")
    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"--plot {path}: name a file in a folder that exists")
    with styled():
        figure = Figure(figsize=(2 + 4.5 * columns, 1.8 + 3 * rows), layout="constrained")
        figure.suptitle(title)
        yield list(figure.subplots(rows, columns, squeeze=False).flat)
        for axes in figure.axes:
            add_legend(axes)
        content = io.BytesIO()
        figure.savefig(content, format=kind, dpi=130)
    write_whole(path, content.getvalue())
