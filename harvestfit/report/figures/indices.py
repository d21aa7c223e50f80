"""How closely the fit follows each index."""

from collections import defaultdict

import numpy as np
from matplotlib.axes import Axes

from harvestfit.arrays import Floats
from harvestfit.plotting.marks import dots, fan, level, segments
from harvestfit.plotting.scales import Scale, frame, from_zero
from harvestfit.plotting.style import INK, SERIES
from harvestfit.report import diagnostic_tables
from harvestfit.report.figures.parts import Drawing, axis, drawn, label, shortened, years_of
from harvestfit.report.stock_report import StockReport, table_of


def _predicted(report: StockReport, name: str) -> Floats:
    return table_of(row.predicted for row in report.rows("index_fit", index=name))


def index_fit(report: StockReport, axes: Axes, number: int) -> Drawing:
    index, years = report.shown_indices[number], report.stock.years
    values = np.array([row.observed for row in report.rows("index_fit", index=index.name)], float)
    table, known = _predicted(report, index.name), np.isfinite(values)
    observed, seen = values[known], table[:, known]
    up = from_zero(axis(report, "index", index=index.name), observed, seen[6])
    frame(axes, report.language, years_of(report, years[known]), up)
    fan(axes, years, table, inner=False, label=label(report, "fitted"))
    dots(axes, years, values, INK, label=label(report, "observed"))
    inside = int(np.sum((observed >= seen[0]) & (observed <= seen[6])))
    return drawn(index=index.name, inside=inside, total=len(observed))


def residuals(report: StockReport, axes: Axes) -> Drawing | None:
    """One-step-ahead residuals or, in results that hold none, those of the fit."""
    rows = list(diagnostic_tables.residuals(report))
    if not (shown := report.shown_indices[: len(SERIES)]) or not rows:
        return None
    one_step = any(row[-1] is not None for row in rows)
    points: dict[str, list[tuple[int, float]]] = defaultdict(list)
    for name, year, *_, gap, ahead in rows:
        points[name].append((year, ahead if one_step else gap))
    series = [np.array(points[index.name], float).reshape(-1, 2).T for index in shown]
    kind = "one_step" if one_step else "log_residual"
    top = from_zero("", *(np.abs(errors) for _, errors in series), 2.2 * one_step).high
    across = years_of(report, np.concatenate([when for when, _ in series]))
    frame(axes, report.language, across, Scale(axis(report, kind), -top, top))
    level(axes, 0, dashes="-")
    for index, (when, errors), colour in zip(shown, series, SERIES, strict=False):
        if len(shown) == 1:
            segments(axes, (when, 0), (when, errors), colour, lw=0.7)
        else:
            axes.plot(when, errors, color=colour, lw=0.5)
        dots(axes, when, errors, colour, 4, label=shortened(index.name))
    for end in (-2, 2) if one_step else ():
        level(axes, end, label(report, "two_sd"), dashes=":")
    heading = report.say(f"figures.residuals.{kind}")
    return drawn(heading=heading, finding=report.finding("residuals"))


def deviations(report: StockReport, axes: Axes) -> Drawing | None:
    if (table := report.deviations) is None:
        return None
    top = from_zero("", np.abs(table)).high
    frame(axes, report.language, years_of(report), Scale(axis(report, "deviation"), -top, top))
    level(axes, 0, dashes="-")
    fan(axes, report.stored.years[:-1], table, inner=False)
    return drawn(low=table[3].min(), high=table[3].max())
