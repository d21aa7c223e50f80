"""The working of an index that was standardised from records."""

from collections.abc import Callable, Sequence
from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from harvestfit.arrays import Floats
from harvestfit.plotting.marks import band, dots, level, segments
from harvestfit.plotting.output import plot_file
from harvestfit.plotting.scales import Scale, frame, from_zero, over_years
from harvestfit.plotting.style import BLUE, GREY, SERIES
from harvestfit.report.figures.parts import Drawing, drawn, shortened
from harvestfit.report.stock_report import StockReport
from harvestfit.results.schema.records import RecordsSummary, RecordTerm
from harvestfit.text import say

_MOST_AREAS = 24
_AREA_LETTERS = 12
_NORMAL_95, _NORMAL_90 = 1.96, 1.645


def _column(working: RecordsSummary, name: str) -> Floats:
    return np.array([row[name] for row in working.years], float)


def _frame(working: RecordsSummary, axes: Axes, language: str, up: Scale) -> None:
    across = over_years(say(language, "figures.axis.year"), _column(working, "year"))
    frame(axes, language, across, up)


def _line(working: RecordsSummary, axes: Axes, values: Any, colour: str, **look: Any) -> None:
    """Draw a series by year, broken where the index is split."""
    breaks = np.flatnonzero(np.diff(_column(working, "part"))) + 1
    series = _column(working, "year"), np.array(values, float)
    axes.plot(*(np.insert(each, breaks, np.nan) for each in series), color=colour, **look)


def _nominal(working: RecordsSummary, axes: Axes, language: str) -> None:
    name = say(language, "records.key.nominal")
    _line(working, axes, _column(working, "nominal"), GREY, linestyle="--", label=name)


def _coloured(terms: Sequence[RecordTerm], language: str) -> list[tuple[RecordTerm, str, str]]:
    """Return each term with its name and a colour. The last has the finished index's."""
    colours = [colour for _, colour in zip(terms[1:], cycle(SERIES[1:]))] + [BLUE]
    names = (shortened(say(language, f"records.term.{t.role}", title=t.name)) for t in terms)
    return list(zip(terms, names, colours, strict=False))


def records_index(working: RecordsSummary, axes: Axes, language: str) -> Drawing:
    year, index, se, part = (_column(working, name) for name in ("year", "index", "se", "part"))
    se = np.nan_to_num(se)
    low, high = index * np.exp(-_NORMAL_95 * se), index * np.exp(_NORMAL_95 * se)
    reach = np.minimum(high, 2 * index.max()), _column(working, "nominal")
    _frame(working, axes, language, from_zero(say(language, "records.axis.index"), *reach))
    for number in np.unique(part):
        within = part == number
        band(axes, year[within], low[within], high[within], BLUE)
    _nominal(working, axes, language)
    name = say(language, "records.key.standardised")
    _line(working, axes, index, BLUE, marker="o", markersize=3, label=name)
    return drawn()


def records_steps(working: RecordsSummary, axes: Axes, language: str) -> Drawing | None:
    if len(working.terms) < 2:
        return None
    series = [_column(working, "nominal"), *(np.array(term.index) for term in working.terms)]
    _frame(working, axes, language, from_zero(say(language, "records.axis.index"), *series))
    _nominal(working, axes, language)
    for term, name, colour in _coloured(working.terms, language):
        _line(working, axes, term.index, colour, linewidth=1.3, label=f"+ {name}")
    return drawn()


def records_influence(working: RecordsSummary, axes: Axes, language: str) -> Drawing | None:
    if not working.terms:
        return None
    values = np.array([term.influence for term in working.terms], float)
    low, high = min(np.nanmin(values) - 0.03, 0.9), max(np.nanmax(values) + 0.03, 1.1)
    _frame(working, axes, language, Scale(say(language, "records.axis.influence"), low, high))
    level(axes, 1, dashes="-")
    for term, name, colour in _coloured(working.terms, language):
        _line(working, axes, term.influence, colour, linewidth=1.3, label=name)
    return drawn()


def records_residuals(working: RecordsSummary, axes: Axes, language: str) -> Drawing:
    rows = [row for row in working.years if row.residuals]
    years, points = [row.year for row in rows], np.transpose([row.residuals for row in rows])
    top = from_zero("", np.abs(points), 2.0).high
    _frame(working, axes, language, Scale(say(language, "figures.axis.one_step"), -top, top))
    level(axes, 0, dashes="-")
    for end in (-_NORMAL_90, _NORMAL_90):
        level(axes, end, say(language, "records.key.normal"), dashes=":")
    segments(axes, (years, points[0]), (years, points[4]), BLUE, linewidth=0.8)
    segments(axes, (years, points[1]), (years, points[3]), BLUE, linewidth=3, alpha=0.5)
    dots(axes, years, points[2], BLUE, 4)
    return drawn()


def records_coverage(working: RecordsSummary, axes: Axes, language: str) -> Drawing | None:
    if len(working.coverage) < 2:
        return None
    counts = np.nan_to_num(np.array(list(working.coverage.values()), float))
    shown = np.sort(np.argsort(-counts.sum(axis=1), kind="stable")[:_MOST_AREAS])
    counts, years = counts[shown], _column(working, "year")
    up = Scale(say(language, "records.axis.area"), len(shown) - 0.4, -0.6, "blank")
    _frame(working, axes, language, up)
    names = np.array([area[:_AREA_LETTERS] for area in working.coverage])
    axes.set_yticks(range(len(shown)), names[shown])
    area, year = np.nonzero(counts)
    widest = min(12, 260 / (np.ptp(years) + 1))
    sizes = widest**2 * counts[area, year] / counts.max()
    axes.scatter(years[year], area, sizes, BLUE, linewidths=0)
    values = {"most": int(counts.max()), "shown": len(shown), "areas": len(working.coverage)}
    return drawn(13 * len(shown) + 10, **values)


FIGURES: list[Callable[[RecordsSummary, Axes, str], Drawing | None]] = [
    *(records_index, records_steps, records_influence, records_residuals, records_coverage)
]


def drawers(report: StockReport) -> dict[str, Callable[[StockReport, Axes], Drawing | None]]:
    """Return the figures of each of a stock's sets of records, which are numbered from 1."""

    def drawer(draw: Any, name: str) -> Callable[[StockReport, Axes], Drawing | None]:
        return lambda report, axes: draw(report.summary.records[name], axes, report.language)

    sets = enumerate(report.summary.records, 1)
    return {f"{draw.__name__}_{n}": drawer(draw, name) for n, name in sets for draw in FIGURES}


def plot_working(working: RecordsSummary, path: Path, title: str, language: str) -> None:
    """Write all the figures that the index has to one file."""
    with plot_file(path, title, columns=2, rows=3) as panels:
        panels[0].figure.set_figheight(13)  # type: ignore[union-attr]
        for draw in FIGURES:
            if draw(working, panels[0], language):
                panels.pop(0)
        for unused in panels:
            unused.remove()
