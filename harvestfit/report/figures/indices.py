"""How closely the fit follows each index."""

import numpy as np
from matplotlib.axes import Axes

from harvestfit.arrays import Floats, evenly_spaced, quantile_table
from harvestfit.plotting.marks import dots, fan, level, segments
from harvestfit.plotting.scales import Scale, frame, from_zero
from harvestfit.plotting.style import INK, SERIES
from harvestfit.report.figures.parts import Drawing, axis, drawn, label, shortened, years_of
from harvestfit.report.stock_report import StockReport, table_of

_DRAWS = 1000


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
    """One-step-ahead residuals. Release 0.1 stored none, so its folders show those of the fit."""
    if not (shown := report.shown_indices[: len(SERIES)]):
        return None
    details, years = report.details("residuals"), report.stock.years
    kind = "one_step" if details.get("kind") == "one_step_ahead" else "log_residual"
    if kind == "one_step":
        rows = {row["index"]: row for row in details["indices"]}
        shown = [index for index in shown if index.name in rows]
        series = [
            (rows[i.name]["years"], np.array(rows[i.name]["residuals"], float)) for i in shown
        ]
    else:
        series = [
            (years[i.seen], np.log(i.values / _predicted(report, i.name)[3])[i.seen]) for i in shown
        ]
    top = from_zero("", *(np.abs(errors) for _, errors in series), 2.2 * (kind == "one_step")).high
    across = years_of(report, np.concatenate([when for when, _ in series]))
    frame(axes, report.language, across, Scale(axis(report, kind), -top, top))
    level(axes, 0, dashes="-")
    for index, (when, errors), colour in zip(shown, series, SERIES, strict=False):
        if len(shown) == 1:
            segments(axes, (when, 0), (when, errors), colour, lw=0.7)
        else:
            axes.plot(when, errors, color=colour, lw=0.5)
        dots(axes, when, errors, colour, 4, label=shortened(index.name))
    for end in (-2, 2) if kind == "one_step" else ():
        level(axes, end, label(report, "two_sd"), dashes=":")
    heading = report.say(f"figures.residuals.{kind}")
    return drawn(heading=heading, finding=report.finding("residuals"))


def deviations(report: StockReport, axes: Axes) -> Drawing | None:
    if report.fit is None or not report.fitted_indices:
        return None
    draws, years = report.fit.draws, report.stored.years[:-1]
    draws = draws.select(evenly_spaced(len(draws), _DRAWS))
    table = quantile_table(np.transpose([draws.deviation(t + 1) for t in range(len(years))]))
    top = from_zero("", np.abs(table)).high
    frame(axes, report.language, years_of(report), Scale(axis(report, "deviation"), -top, top))
    level(axes, 0, dashes="-")
    fan(axes, years, table)
    return drawn(low=table[3].min(), high=table[3].max())
