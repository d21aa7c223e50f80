"""How closely the fit follows each index."""

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.report.case import Case, table_of
from harvestfit.report.document import Chart
from harvestfit.report.figures.parts import axis, chart, label, named_rows, years_of
from harvestfit.report.plot import WIDTH, Pen, Plot
from harvestfit.report.scales import from_zero
from harvestfit.report.style import BLUE, GREY, INK, ORANGE
from harvestfit.stock import Index

_MOST_DRAWN = 8


def _drawn(case: Case) -> list[tuple[Index, Floats]]:
    """Return the longest indices, in the table's order, each with its predicted quantiles."""
    indices, years = case.stock.indices, len(case.stock.years)
    longest = sorted(range(len(indices)), key=lambda i: -indices[i].seen.sum())[:_MOST_DRAWN]
    rows = case.summary["index_fit"]
    return [
        (indices[i], table_of(row["predicted"] for row in rows[i * years : (i + 1) * years]))
        for i in sorted(longest)
    ]


def fits(case: Case) -> list[Chart]:
    charts, years = [], case.stock.years
    for number, (index, table) in enumerate(_drawn(case), start=1):
        seen = table[:, index.seen]
        up = from_zero(axis(case, "index", index=index.name), index.values, seen[6], table[3])
        plot = Plot(case.language, years_of(case), up)
        plot.fan(years, table, Pen(BLUE, label(case, "fitted")), inner=False)
        plot.dots(years, index.values, INK, label(case, "observed"))
        observed = index.values[index.seen]
        inside = int(np.sum((observed >= seen[0]) & (observed <= seen[6])))
        values = {"index": index.name, "inside": inside, "total": len(observed)}
        charts.append(chart(case, "index_fit", plot, f"_{number}", **values))
    return charts


def residuals(case: Case) -> Chart:
    drawn, years = _drawn(case), case.stock.years
    errors = np.array([np.log(index.values / table[3]) for index, table in drawn])
    largest = float(np.nanmax(np.abs(errors))) or 1.0
    room = max(160 / len(drawn) - 12, 26)
    names = [index.name for index, _ in drawn]
    plot, middles = named_rows(
        case, years_of(case), names, room, axis(case, "residual", factor=np.exp(largest))
    )
    zero = middles[:, None]
    tops = zero + errors / largest * (room / 2 - 2)
    plot.segments((plot.x.low, zero), (plot.x.high, zero), Pen(GREY, width=0.6))
    width = 0.6 * WIDTH / (len(years) + 1)
    for name, colour, chosen in (("above", BLUE, errors > 0), ("below", ORANGE, errors <= 0)):
        pen = Pen(colour, label(case, name), width=width)
        plot.segments((years, zero), (years, np.where(chosen, tops, np.nan)), pen)
    finding = case.check("residuals").get("reason", "")
    return chart(case, "residuals", plot, finding=finding)
