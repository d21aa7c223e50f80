"""The diagnostics' values as rows, for the CSV files, the workbook, Python and the figures."""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from harvestfit.arrays import LEVELS, rounded
from harvestfit.report.stock_report import StockReport

Row = tuple[Any, ...]
Peels = list[dict[str, Any]]
"""The full fit and then each usable peel: its last ``year``, and ``B_Bmsy`` and ``F_Fmsy``."""


class Table(NamedTuple):
    header: tuple[str, ...]
    rows: list[Row]


def residuals(report: StockReport) -> Iterator[Row]:
    """Yield each index value, its fit, the log of their ratio, and its one-step-ahead residual."""
    details = report.details("residuals")
    one_step = {
        (row["index"], year): residual
        for row in (details["indices"] if details.get("kind") == "one_step_ahead" else ())
        for year, residual in zip(row["years"], row["residuals"], strict=True)
    }
    for row in report.summary.index_fit:
        if row.observed and (fitted := row.predicted.q50):
            gap, ahead = math.log(row.observed / fitted), one_step.get((row.index, row.year))
            yield row.index, row.year, row.observed, fitted, gap, ahead


def peels_of(report: StockReport) -> dict[str | None, Peels]:
    """Return the peels by scenario, or under ``None`` for a stock that has no scenarios."""
    if scenarios := report.summary.scenarios:
        return {row.name: list(row.peels) for row in scenarios if row.peels[1:]}
    peels = report.details("retrospective").get("peels", [])
    if not (usable := [peel for peel in peels if not peel["unusable"]]):
        return {}
    full = {name: report.own_trajectory[name][3].tolist() for name in ("B_Bmsy", "F_Fmsy")}
    return {None: [{"year": report.stored.years[-1], **full}, *usable]}


def retrospective(report: StockReport) -> Iterator[Row]:
    for scenario, peels in peels_of(report).items():
        for peel in peels:
            # The earliest stored results have no F/Fmsy for their peels.
            sizes, rates = peel["B_Bmsy"], peel.get("F_Fmsy") or [None] * len(peel["B_Bmsy"])
            for row in zip(report.stored.years, sizes, rates, strict=False):
                yield scenario, peel["year"], *row


def deviations(report: StockReport) -> Iterator[Row]:
    if report.deviations is not None:
        yield from zip(report.stored.years[:-1], *report.deviations.tolist(), strict=True)


TABLES: dict[str, tuple[tuple[str, ...], Callable[[StockReport], Iterator[Row]]]] = {
    "residuals": (("index", "year", "observed", "fitted", "log_residual", "one_step"), residuals),
    "retrospective": (("scenario", "last_year", "year", "B_Bmsy", "F_Fmsy"), retrospective),
    "deviations": (("year", *LEVELS), deviations),
}


def diagnostic_table(report: StockReport, name: str) -> Table:
    """Return one of the ``TABLES``. It has no rows where the stock has no such diagnostic."""
    header, rows = TABLES[name]
    return Table(header, [tuple(rounded(row)) for row in rows(report)])
