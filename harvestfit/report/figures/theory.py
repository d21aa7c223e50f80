"""Where a steady harvest leads, with no good or bad years."""

import math

from harvestfit.report.case import Case, Row, table_of
from harvestfit.report.document import Chart
from harvestfit.report.figures.parts import axis, chart, label, reach, upright_intervals
from harvestfit.report.figures.risk import draw_chances
from harvestfit.report.plot import Pen, Plot
from harvestfit.report.scales import Scale, from_zero, of_chance
from harvestfit.report.style import BLUE, INK, ORANGE, RED


def _by_yield(case: Case, most: float = math.inf) -> tuple[list[Row], list[float], Scale]:
    rows = [row for row in case.summary["theory"]["by_yield"] if row["yield"] <= most]
    yields = [row["yield"] for row in rows]
    return rows, yields, from_zero(axis(case, "steady_catch"), yields)


def _up_to_msy(case: Case) -> tuple[list[Row], list[float], Scale]:
    return _by_yield(case, case.summary["estimates"]["MSY"]["q50"] * 1.0001)


def equilibrium(case: Case) -> Chart:
    rows, yields, across = _up_to_msy(case)
    reference, now = case.summary["theory"]["reference"]["yield"], case.summary["status"]["B"]
    stable, today = table_of(row["stable"] for row in rows), table_of([now])
    up = from_zero(axis(case, "biomass"), reach(stable), today[4])
    plot = Plot(case.language, from_zero(across.label, yields, reference), up)
    plot.fan(yields, stable, Pen(BLUE, label(case, "stable")), inner=False)
    tipping = table_of(row["tipping_point"] for row in rows)
    plot.fan(yields, tipping, Pen(RED, label(case, "tipping_point"), "--"), inner=False)
    upright_intervals(plot, [reference], today, Pen(INK, label(case, "now")))
    return chart(case, "equilibrium", plot, catch=reference, size=case.estimate(now))


def equal_yield(case: Case) -> Chart:
    rows, yields, across = _by_yield(case)
    plot = Plot(case.language, across, of_chance(axis(case, "holds")))
    for name, pen in (
        ("p_sustainable", Pen(BLUE, label(case, "effort"))),
        ("p_survives", Pen(ORANGE, label(case, "quota"), "--")),
    ):
        draw_chances(case, plot, yields, [row[name] for row in rows], pen)
    return chart(case, "equal_yield", plot)


def recovery(case: Case) -> Chart:
    rows, yields, across = _up_to_msy(case)
    quota, effort = (table_of(row[f"recovery_{p}"] for row in rows) for p in ("quota", "effort"))
    up = from_zero(axis(case, "recovery"), 1.3 * reach(quota[:, :-1]), reach(effort))
    plot = Plot(case.language, across, up)
    plot.fan(yields, effort, Pen(BLUE, label(case, "effort")), inner=False)
    plot.fan(yields, quota, Pen(ORANGE, label(case, "quota"), "--"), inner=False)
    return chart(case, "recovery", plot, time=case.estimate(rows[0]["recovery_effort"]))
