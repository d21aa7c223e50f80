"""The refits: as of earlier years, and under other assumptions."""

import numpy as np

from harvestfit.report.case import Case, table_of
from harvestfit.report.document import Chart
from harvestfit.report.figures.parts import axis, chart, label, named_rows, reach
from harvestfit.report.plot import Pen, Plot
from harvestfit.report.scales import Scale, from_zero, over_years
from harvestfit.report.style import BLUE, GREEN, INK, ORANGE, RED, RULE

_RECENT_YEARS = 25


def retrospective(case: Case) -> Chart | None:
    check = case.check("retrospective")
    peels = [p for p in check.get("details", {}).get("peels", []) if not p["unusable"]]
    if not peels:
        return None
    skip = max(len(case.fit.years) - _RECENT_YEARS, 0)
    years, table = case.fit.years[skip:], case.fit.trajectory["B_Bmsy"][:, skip:]
    paths = [peel["B_Bmsy"][skip:] for peel in peels]
    up = from_zero(axis(case, "b_bmsy"), reach(table), *paths)
    plot = Plot(case.language, over_years(axis(case, "year"), years), up)
    plot.fan(years, table, Pen(BLUE, label(case, "all_years")), inner=False)
    for path in paths:
        plot.line(years[: len(path)], path, Pen(RED, label(case, "peel"), "--", 1))
    plot.dots([peel["year"] for peel in peels], [path[-1] for path in paths], RED)
    return chart(case, "retrospective", plot, finding=check["reason"])


def hindcast(case: Case) -> Chart | None:
    """Each forecast's error beside that of repeating the last value, as a share of the truth."""
    check = case.check("hindcast")
    rows = check.get("details", {}).get("forecasts")
    if not rows:
        return None
    years = np.array([row["year"] for row in rows])
    model, naive = (
        np.array([row[name] / row["observed"] - 1 for row in rows])
        for name in ("predicted", "naive")
    )
    errors = np.concatenate([model, naive, [-0.05, 0.05]])
    margin = 0.08 * np.ptp(errors)
    up = Scale(axis(case, "forecast"), errors.min() - margin, errors.max() + margin, "percent")
    plot = Plot(case.language, over_years(axis(case, "year"), years), up)
    plot.level(0, dashes="-")
    for name, colour, x, y in (
        ("forecast", BLUE, years - 0.12, model),
        ("naive", ORANGE, years + 0.12, naive),
    ):
        plot.segments((x, 0), (x, y), Pen(colour, width=1))
        plot.dots(x, y, colour, label(case, name))
    return chart(case, "hindcast", plot, finding=check["reason"])


def sensitivity(case: Case) -> Chart | None:
    check = case.check("sensitivity")
    details = check.get("details", {})
    if "base" not in details:
        return None
    rows = [details["base"], *details["scenarios"]]
    names = [label(case, "main_fit")] + [
        row["condition"] if row["usable"] else label(case, "unusable", condition=row["condition"])
        for row in rows[1:]
    ]
    table = table_of(row.get("B_Bmsy") for row in rows)
    across = from_zero(axis(case, "b_bmsy_now"), reach(table), 1.1)
    plot, middles = named_rows(case, across, names, room=11)
    plot.segments((1, middles - 3.5), (1, middles + 3.5), Pen(GREEN, label(case, "bmsy")))
    plot.segments((0, middles), (across.high, middles), Pen(RULE, width=0.6), zorder=0.1)
    flips = np.array([bool(row.get("flips")) for row in rows])
    for name, colour, chosen in (("holds", INK, ~flips), ("flips", RED, flips)):
        if chosen.any():
            low, middle, high = table[[0, 3, 6]][:, chosen]
            y = middles[chosen]
            plot.segments((low, y), (np.minimum(high, across.high), y), Pen(colour, width=1.3))
            plot.dots(middle, y, colour, label(case, name), size=7 if name == "flips" else 5)
    return chart(case, "sensitivity", plot, finding=check["reason"])
