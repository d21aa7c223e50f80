"""The figures of a report, by name.

Each function draws on the axes that it is given. It returns what its caption needs, or ``None``,
with the axes untouched, if the stock has no such figure.
"""

from collections.abc import Callable, Iterable
from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from harvestfit.errors import InputError
from harvestfit.plotting.output import add_legend, blank_axes, lay_out, svg_of
from harvestfit.plotting.style import RED, styled
from harvestfit.report.document import Chart
from harvestfit.report.figures import (
    checks,
    data,
    indices,
    posterior,
    records,
    risk,
    scenarios,
    status,
    wildlife,
)
from harvestfit.report.figures.parts import Drawing
from harvestfit.report.stock_report import StockReport

Drawer = Callable[[StockReport, Axes], Drawing | None]

_OF_DATA: list[Drawer] = [data.catch, data.index, data.season, data.series]
_OF_THE_FIT: list[Drawer] = [
    *(status.kobe, status.biomass, status.pressure, data.simple_fits, risk.msy, risk.risk_quota),
    *(scenarios.scenarios, scenarios.kobe_scenarios, posterior.learning, posterior.traces),
    wildlife.animals,
    *(indices.residuals, indices.deviations),
    *(checks.retrospective, checks.retrospective_f, checks.hindcast, checks.sensitivity),
]
_OF_ADVICE: list[Drawer] = [status.outlook, status.production]
"""An unfit stock has none of these."""
_NUMBERED = indices.index_fit, checks.scenario_peels
"""There is one of these for each index, and for each scenario."""


def _drawers(report: StockReport) -> dict[str, Drawer]:
    single = _OF_DATA + _OF_THE_FIT + ([] if report.unfit else _OF_ADVICE)
    counts = len(report.shown_indices), len(report.summary.scenarios)
    numbered: dict[str, Drawer] = {
        f"{drawer.__name__}_{number + 1}": partial(drawer, number=number)
        for drawer, count in zip(_NUMBERED, counts, strict=True)
        for number in range(count)
    }
    return {drawer.__name__: drawer for drawer in single} | numbered | records.drawers(report)


def _stamp(report: StockReport, name: str) -> str:
    of_data = [drawer.__name__ for drawer in (*_OF_DATA, *records.FIGURES)]
    return "" if name.rstrip("_0123456789") in of_data else report.mark


def is_figure_name(name: str) -> bool:
    """Say whether any stock's report could have a figure of this name."""
    known = *_OF_DATA, *_OF_THE_FIT, *_OF_ADVICE, *_NUMBERED, *records.FIGURES
    return name.rstrip("_0123456789") in [drawer.__name__ for drawer in known]


def charts(report: StockReport, names: Iterable[str]) -> dict[str, Chart]:
    """Draw those of the named figures that the stock has, each with its words."""
    drawers, drawn, axes = _drawers(report), {}, None
    with styled():
        for name in names:
            axes = blank_axes(axes)
            if drawing := drawers[name](report, axes):
                title, caption, alt = (
                    report.say(f"figures.{name.rstrip('_0123456789')}.{part}", **drawing.values)
                    for part in ("title", "caption", "alt")
                )
                figure = lay_out(axes, _stamp(report, name), drawing.height)
                svg = svg_of(figure, title)
                drawn[name] = Chart(name, title, caption, alt, svg, 72 * figure.get_figheight())
    return drawn


def names_of(report: StockReport) -> list[str]:
    with styled():
        axes = blank_axes()
        return [name for name, draw in _drawers(report).items() if draw(report, blank_axes(axes))]


def figure_of(report: StockReport, name: str, given: Axes | None) -> Figure:
    with styled():
        axes, draw = given or blank_axes(), _drawers(report).get(name)
        if draw is None or (drawing := draw(report, axes)) is None:
            known = ", ".join(names_of(report))
            raise InputError(f"{report.stock.name} has no figure {name!r}. Choose from: {known}.")
        if given is None:
            lay_out(axes, _stamp(report, name), drawing.height).set_dpi(130)
        else:
            add_legend(axes)
            axes.set_title(_stamp(report, name), loc="right", color=RED, size="small", pad=24)
    return axes.figure.figure
