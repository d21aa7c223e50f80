"""The refits: as of earlier years, and under other assumptions."""

import numpy as np
from matplotlib.axes import Axes

from harvestfit.plotting.marks import dots, fan, level, segments
from harvestfit.plotting.scales import Scale, frame, from_zero
from harvestfit.plotting.style import BLUE, GREEN, INK, ORANGE, RED, RULE
from harvestfit.report.diagnostic_tables import peels_of
from harvestfit.report.figures.parts import Drawing, axis, drawn, label, named_rows, reach, years_of
from harvestfit.report.stock_report import StockReport, table_of

_RECENT_YEARS = 25
_LOW = 90  # The height of a figure of which there may be many.


def _peels(report: StockReport, axes: Axes, name: str, scenario: str | None = None) -> bool:
    """Draw the full fit and its peels, and say whether there are any."""
    peels = [peel for peel in peels_of(report).get(scenario, []) if peel.get(name)]
    if not peels[1:]:
        return False
    years = report.stored.years
    skip = max(min(len(years) - _RECENT_YEARS, *(len(peel[name]) - 5 for peel in peels)), 0)
    full, *paths = (np.array(peel[name][skip:], dtype=float) for peel in peels)
    years = years[skip:]
    ranges = np.tile(full, (7, 1)) if scenario else report.own_trajectory[name][:, skip:]
    up = from_zero(axis(report, name.lower()), reach(ranges), *paths)
    frame(axes, report.language, years_of(report, years), up)
    fan(axes, years, ranges, inner=False, label=label(report, "all_years"))
    for path in paths:
        axes.plot(years[: len(path)], path, "--", color=RED, lw=1, label=label(report, "peel"))
    dots(axes, [years[len(path) - 1] for path in paths], [path[-1] for path in paths], RED)
    return True


def retrospective(report: StockReport, axes: Axes) -> Drawing | None:
    finding = report.finding("retrospective")
    return drawn(finding=finding) if _peels(report, axes, "B_Bmsy") else None


def retrospective_f(report: StockReport, axes: Axes) -> Drawing | None:
    return drawn() if _peels(report, axes, "F_Fmsy") else None


def scenario_peels(report: StockReport, axes: Axes, number: int) -> Drawing | None:
    row = report.summary.scenarios[number]
    if not _peels(report, axes, "B_Bmsy", row.name):
        return None
    return drawn(_LOW, name=row.name, rho=row.rho)


def hindcast(report: StockReport, axes: Axes) -> Drawing | None:
    """Each forecast's error beside that of repeating the last value, as a share of the truth."""
    if not (rows := report.details("hindcast").get("forecasts")):
        return None
    years = np.array([row["year"] for row in rows])
    model, naive = (
        np.array([row[name] / row["observed"] - 1 for row in rows])
        for name in ("predicted", "naive")
    )
    errors = np.concatenate([model, naive, [-0.05, 0.05]])
    margin = 0.08 * np.ptp(errors)
    up = Scale(axis(report, "forecast"), errors.min() - margin, errors.max() + margin, "percent")
    frame(axes, report.language, years_of(report, years), up)
    level(axes, 0, dashes="-")
    for name, colour, shift, y in ("forecast", BLUE, -0.12, model), ("naive", ORANGE, 0.12, naive):
        segments(axes, (years + shift, 0), (years + shift, y), colour, lw=1)
        dots(axes, years + shift, y, colour, label=label(report, name))
    return drawn(finding=report.finding("hindcast"))


def sensitivity(report: StockReport, axes: Axes) -> Drawing | None:
    if "base" not in (details := report.details("sensitivity")):
        return None
    rows = [details["base"], *details["scenarios"]]
    names = [label(report, "main_fit")] + [
        row["condition"] if row["usable"] else label(report, "unusable", condition=row["condition"])
        for row in rows[1:]
    ]
    when = details.get("year", report.summary.status.year)
    table = table_of(row.get("B_Bmsy") for row in rows)
    across = from_zero(axis(report, "b_bmsy_now", when=when), reach(table), 1.1)
    middles, height = named_rows(report, axes, across, names, room=11)
    segments(axes, (1, middles - 3.5), (1, middles + 3.5), GREEN, label=label(report, "bmsy"))
    segments(axes, (0, middles), (across.high, middles), RULE, lw=0.6, zorder=0.1)
    flips = np.array([bool(row.get("flips")) for row in rows])
    for name, colour, chosen in (("holds", INK, ~flips), ("flips", RED, flips)):
        if chosen.any():
            (low, middle, high), y = table[[0, 3, 6]][:, chosen], middles[chosen]
            segments(axes, (low, y), (np.minimum(high, across.high), y), colour, lw=1.3)
            dots(axes, middle, y, colour, 7 if name == "flips" else 5, label=label(report, name))
    return drawn(height, finding=report.finding("sensitivity"))
