"""``harvestfit bridge``: from JABBA's model to the stock's own, one assumption at a time."""

import math
import sys
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from harvestfit.cli.findings import Summary, aligned, spread, wrapped
from harvestfit.errors import InputError, printable
from harvestfit.text import say

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_QUANTITIES = ("B_Bmsy", "F_Fmsy", "MSY")


def bridge(
    stock: Annotated[str, typer.Argument(help="A stock in DIR/data/.")],
    folder: Annotated[Path, typer.Option("--dir", help="The study folder.")] = Path(),
    json: Annotated[bool, typer.Option("--json", help="Print JSON instead of text.")] = False,
    plot: Annotated[
        Path | None, typer.Option(help="Draw the steps, to a .png, .svg or .pdf file.")
    ] = None,
) -> None:
    """Refit from JABBA's model to the stock's own, to see which assumption moves the answer."""
    from harvestfit.checks.bridge import bridge_of
    from harvestfit.files import json_text
    from harvestfit.plotting.output import plot_file
    from harvestfit.records.stocks import read_stock
    from harvestfit.seeds import one_thread
    from harvestfit.study.stocks import choose, find_stocks

    (files,) = choose(find_stocks(folder), [stock])
    if files.problem:
        raise InputError(files.problem)
    given = read_stock(folder / files.source)
    language = given.settings.language
    with one_thread():
        if plot is None:
            result = bridge_of(given)
        else:
            title = say(language, "bridge.title", stock=given.name)
            with plot_file(plot, title, columns=len(_QUANTITIES)) as panels:
                result = bridge_of(given)
                _draw(panels, result, language)
            print(f"Wrote {plot}", file=sys.stderr)
    if json:
        typer.echo(json_text(result).encode("utf-8"), nl=False)
    else:
        print("\n".join(_lines(result, language, given.settings.has_scenarios)))


def _heading(quantity: str, result: Summary, language: str) -> str:
    heading = say(language, f"bridge.quantity.{quantity}", year=result["year"])
    return f"{heading} ({result['unit']})" if quantity == "MSY" and result["unit"] else heading


def _label(step: Summary, language: str) -> str:
    return say(language, f"bridge.step.{step['name']}") + ("" if step["converged"] else " *")


def _lines(result: Summary, language: str, has_scenarios: bool) -> Iterator[str]:
    steps = result["steps"]
    rows = [["", *(_heading(quantity, result, language) for quantity in _QUANTITIES)]]
    for step in steps:
        cells = (spread(step["estimates"][quantity]).render(language) for quantity in _QUANTITIES)
        rows.append([_label(step, language), *cells])
    yield from (printable(say(language, "bridge.title", stock=result["stock"])), "")
    yield from (*map(printable, aligned(rows)), "")
    sizes = [(step["name"], step["estimates"]["B_Bmsy"]["q50"]) for step in steps]
    (_, before), (name, after) = max(
        pairwise(sizes), key=lambda pair: abs(math.log(pair[1][1] / pair[0][1]))
    )
    step = say(language, f"bridge.step.{name}").removeprefix("+ ")
    yield wrapped(say(language, "bridge.largest", step=step, before=before, after=after))
    yield wrapped(say(language, "bridge.reading"))
    if has_scenarios:
        yield wrapped(say(language, "bridge.scenarios"))
    if not all(step["converged"] for step in steps):
        yield say(language, "bridge.unsettled")


def _draw(panels: list["Axes"], result: Summary, language: str) -> None:
    """Draw a row for each step and a panel for each quantity, with 50% and 95% ranges."""
    from harvestfit.plotting import scales
    from harvestfit.plotting.style import BLUE, GREY

    steps, rows = result["steps"], range(len(result["steps"]))
    for axes, quantity in zip(panels, _QUANTITIES, strict=True):
        low, lower, middle, upper, high = (
            [step["estimates"][quantity][level] or 0.0 for step in steps]
            for level in ("q025", "q25", "q50", "q75", "q975")
        )
        axes.hlines(rows, low, high, color=BLUE, linewidth=1)
        axes.hlines(rows, lower, upper, color=BLUE, linewidth=4)
        axes.plot(middle, rows, "o:", color=BLUE, markerfacecolor="white", linewidth=1)
        if quantity != "MSY":
            axes.axvline(1, color=GREY, linewidth=1)
        axes.set(xlim=(0, None), ylim=(len(steps) - 0.5, -0.5))
        axes.set_xlabel(_heading(quantity, result, language))
        axes.set_yticks(rows, [_label(step, language) * (axes is panels[0]) for step in steps])
        scales.set_ticks(axes.xaxis, language)
    panels[0].figure.supxlabel(say(language, "bridge.marks"), size="medium", color=GREY)
