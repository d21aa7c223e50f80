"""Columns that hold no series: text, row numbers and units."""

import re
from dataclasses import replace
from itertools import groupby

from harvestfit.ingest import cells, headers, words
from harvestfit.ingest.cells import shown, text_of
from harvestfit.ingest.columns import Column, read_numbers
from harvestfit.ingest.headers import EFFORT_KINDS, Kind, fold
from harvestfit.ingest.roles.unassigned import NO_ROLE, Unassigned
from harvestfit.text import message
from harvestfit.text.numbers import spans

_ROW_NUMBER_TITLES = re.compile("x|id|n|no|row|fila|num|nro|unnamed .*")
_SHORTEST_RUN = 3


def skip_labels(free: Unassigned) -> list[Column]:
    """Skip the columns that are empty, or hold text or row numbers. Return those of text."""
    labels = []
    for column in free.columns:
        if why := _why_skipped(column):
            free.skip(column, why)
            labels += [column] * (why == "labels")
    return labels


def _why_skipped(column: Column) -> str | None:
    values, title = list(column.filled.values()), fold(column.title)
    if not values:
        is_expected = column.kind in (Kind.CATCH, Kind.INDEX, Kind.ERROR) and not column.spare
        return None if is_expected else "empty"
    if column.spare:
        return "unused"
    if column.kind in NO_ROLE or title == "index":
        counts = {cells.ordinal(cell) for cell in values}
        in_order = any(counts == set(range(n, n + len(column.rows))) for n in (0, 1))
        distinct = None not in counts and len(counts) == len(column.rows)
        if in_order or (distinct and column.at == 0 and _ROW_NUMBER_TITLES.fullmatch(title)):
            return "numbering"
    if column.kind in NO_ROLE:
        is_text = 2 * sum(map(cells.is_number, values)) < len(values)
    else:  # Such as the name of each year's survey, or of the vessel.
        is_text = all(re.match(r"[^\W\d]{2}|[^\W\d]$", text_of(cell)) for cell in values)
        is_text = is_text and not any(re.search(r"\s\d", text_of(cell)) for cell in values)
    return "labels" if is_text else None


def _runs(column: Column, free: Unassigned) -> list[tuple[str, list[float]]]:
    """Return each stretch of years with one label."""
    times = sorted(t for t in column.filled if free.config.settings.table.includes(int(t)))
    runs = [list(run) for _, run in groupby(times, lambda t: fold(text_of(column.filled[t])))]
    return [(text_of(column.filled[run[0]]), run) for run in runs]


def is_units(column: Column) -> bool:
    texts = set(map(text_of, column.filled.values()))
    return all(map(headers.in_tonnes, texts)) or (
        headers.says(column.title, words.UNIT_TITLE) and any(map(headers.is_unit, texts))
    )


def check_one_stock(free: Unassigned, label: Column) -> None:
    """Ask about a label that changes once and for all, as where a second stock begins."""
    runs = _runs(label, free)
    long_runs = [run for run in runs if len({int(time) for time in run[1]}) >= _SHORTEST_RUN]
    is_lasting = len(long_runs) > 1 and len(runs) == len({fold(text) for text, _ in runs})
    if (
        not is_lasting
        or len(label.filled) < len(label.rows)
        or headers.says(label.title, words.REMARK)
    ):
        return
    (before, _), (after, times) = runs[:2]
    if headers.says(label.title, words.METHOD):
        free.notes.append(message("reading.label_changes", title=label.title, year=int(times[0])))
        return
    raise label.refuse(
        times[0],
        f"the label changes from {shown(before)} to {shown(after)}, so these may be two stocks. "
        f"If they are one, {free.config.advise_adding('ignore', label.title)}. If not, head the "
        "column stock, and use harvestfit add.",
    )


def in_one_unit(free: Unassigned, units: Column, series: list[Column]) -> dict[Column, Column]:
    """Return the series that a column of units is about, converted to the first of them."""
    runs = _runs(units, free)
    if not runs or not (owners := _measured(units, series)):
        return {}
    first, sizes = runs[0][0], {text: headers.in_tonnes(text) for text, _ in runs}
    if len(runs) > 1 and not all(sizes.values()):
        year = int(runs[-1][1][0])
        raise units.refuse(
            runs[1][1][0],
            f"the unit changes from {shown(first)} to {shown(runs[1][0])}. Convert the values to "
            f"one unit; or, to use only the years of the last, "
            f"{free.config.advise('table', first_year=year)}.",
        )
    factors = {t: (sizes[text] or 1) / (sizes[first] or 1) for text, run in runs for t in run}
    changed = [int(time) for time, factor in factors.items() if factor != 1]
    if not changed:
        return {owner: replace(owner, unit=first) for owner in owners}
    converted = {}
    for owner in owners:
        values = read_numbers(owner, free.config, free.notes)
        unlabelled = [t for t in free.values(owner) if t not in factors]
        if unlabelled:
            raise units.refuse(unlabelled[0], "the unit changes, and this row has none. Give it.")
        computed = {t: float(f"{value * factors.get(t, 1):.15g}") for t, value in values.items()}
        converted[owner] = replace(owner, computed=computed, unit=first)
        note = message("reading.converted", title=owner.title, unit=first, years=spans(changed))
        free.notes.append(note)
    return converted


def _measured(units: Column, series: list[Column]) -> list[Column]:
    """Return the series that the units' header names, or else the catch, or else the nearest."""
    series = [c for c in series if c.kind in (Kind.CATCH, Kind.INDEX, *EFFORT_KINDS, Kind.UNKNOWN)]
    series = [column for column in series if column.rows is units.rows]
    subject = headers.other_words(units.title, words.UNIT_TITLE)
    named = [c for c in series if subject and subject <= headers.other_words(c.title)]
    is_mass = any(headers.in_tonnes(text_of(cell)) for cell in units.filled.values())
    catches = [column for column in series if column.kind is Kind.CATCH and is_mass]
    return (
        named or catches or [column for column in series if column.at < units.at][-1:] or series[:1]
    )
