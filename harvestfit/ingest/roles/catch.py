"""Which columns are the catch: one, a total beside its parts, or several to add up."""

from dataclasses import replace
from itertools import combinations

from harvestfit.ingest import headers, times, words
from harvestfit.ingest.cells import shown
from harvestfit.ingest.columns import Column, read_numbers
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.roles import evidence
from harvestfit.ingest.roles.unassigned import Unassigned, listed, titles_of
from harvestfit.text import message
from harvestfit.text.numbers import spans

_MOST_TO_SEARCH = 8
"""Among more columns than this, a total is tried only against all the others together."""


def take_catch(free: Unassigned, named: list[Column]) -> list[Column]:
    """Return the columns to add up, and skip the others that are parts or copies of them."""
    if named:
        _check_no_total(free, named)
    catch = named or [_choose(free)]
    free.take(catch)
    total = evidence.added([free.values(column) for column in catch])
    unknown = [c for c in free.of_kind(Kind.UNKNOWN) if free.values(c)]
    pool = [*free.of_kind(Kind.CATCH), *unknown]
    if len(pool) > 1 and evidence.is_sum(total, [free.values(column) for column in pool]):
        unknown_parts = unknown
    else:
        unknown_parts = [
            c for c in unknown if _says_total(c) and evidence.is_equal(free.values(c), total)
        ]
    for column in free.of_kind(Kind.CATCH) + unknown_parts:
        free.skip(column, "spare")
    return catch


def _says_total(column: Column) -> bool:
    return headers.says(column.title, words.TOTAL)


def _is_plain(column: Column) -> bool:
    """Say whether a header names the catch or the landings, and no fleet or area."""
    is_discards = headers.says(column.title, words.DISCARDS)
    return not is_discards and not headers.other_words(column.title, words.CATCH, words.TOTAL)


def _parts_of(free: Unassigned, whole: Column, columns: list[Column]) -> tuple[Column, ...]:
    """Return two or more of the columns that add up to ``whole``, if any do."""
    others = [c for c in columns if c is not whole and any(free.values(c).values())]
    sizes = range(len(others), 1, -1) if len(others) <= _MOST_TO_SEARCH else [len(others)]
    subsets = (parts for size in sizes for parts in combinations(others, size))
    total = free.values(whole)
    return next((p for p in subsets if evidence.is_sum(total, [free.values(c) for c in p])), ())


def _largest(free: Unassigned, columns: list[Column]) -> Column:
    """Return the column that is most often the largest of its row."""
    times = set().union(*map(free.values, columns))
    tops = {time: max(free.values(c).get(time, 0.0) for c in columns) for time in times}
    return max(
        columns,
        key=lambda c: (sum(v >= tops[t] for t, v in free.values(c).items()), _says_total(c)),
    )


def _check_no_total(free: Unassigned, named: list[Column]) -> None:
    whole = _largest(free, named)
    twins = [
        c for c in named if c is not whole and evidence.is_equal(*map(free.values, (c, whole)))
    ]
    if parts := _parts_of(free, whole, named) or (twins if _says_total(whole) else ()):
        raise free.config.refuse(
            ["columns", "catch"],
            f"{shown(whole.title)} is the total of {listed(parts)}, so adding them would count the "
            f"catch twice. Use the total: {free.config.advise('columns', catch=[whole.title])}.",
        )


def _choose(free: Unassigned) -> Column:
    catches = free.of_kind(Kind.CATCH) or [_by_unit(free)]
    if len(catches) == 1:
        if headers.says(catches[0].title, words.DISCARDS):
            fix = free.config.advise("columns", catch=catches[0].title)
            raise free.question(f"the only catch is discards. Add the landings, or {fix}.")
        return catches[0]
    totals = [c for c in free.of_kind(Kind.UNKNOWN) if _says_total(c) and free.values(c)]
    whole = _largest(free, catches + totals)
    if parts := _parts_of(free, whole, catches):
        rest = [c for c in catches if c is not whole and c not in parts]
        if _says_total(whole) or all(
            _parts_of(free, c, catches) or not any(free.values(c).values()) for c in rest
        ):
            return _completed(free, whole, parts)
    whole = _largest(free, catches)
    others = [c for c in catches if c is not whole and any(free.values(c).values())]
    if all(_is_copy(free, column, whole) for column in others):
        return next(column for column in catches if column is whole or column in others)
    raise free.question(
        f"several columns could be the catch: {listed(catches)}. {_ways(free, whole, catches)}"
    )


def _is_copy(free: Unassigned, column: Column, whole: Column) -> bool:
    """Say whether a column is the same catch again. Two areas with equal catches are not."""
    values, total = free.values(column), free.values(whole)
    units = {headers.in_tonnes(headers.unit_of(c.title)) for c in (column, whole)}
    subjects = [headers.other_words(c.title, words.CATCH) for c in (column, whole)]
    if len(units - {None}) == 2 and subjects[0] == subjects[1]:
        return values.keys() == total.keys() and evidence.is_multiple(values, total)
    return (_is_plain(whole) or _is_plain(column)) and evidence.is_equal(values, total)


def _ways(free: Unassigned, whole: Column, catches: list[Column]) -> str:
    """Offer to add the columns up, unless one of them looks as if it holds the others."""
    advise = free.config.advise
    discards = [c for c in catches if headers.says(c.title, words.DISCARDS)]
    totals = [c for c in catches if (_says_total(c) or _is_plain(c)) and c not in discards]
    units = {headers.unit_of(column.title) for column in catches} - {None}
    if len(set(titles_of(catches))) < len(catches):
        return "Give each a header of its own, or each stock a file of its own."
    if len({headers.in_tonnes(unit) for unit in units}) > 1:
        whole = next(c for c in catches if headers.in_tonnes(headers.unit_of(c.title)))
        fix = advise("columns", catch=[whole.title])
        return f"Their units differ. To use {shown(whole.title)}, {fix}."
    if not totals:
        add = advise("columns", catch=titles_of(catches))
        is_stacked = len({column.at for column in catches}) == 1
        apart = " If they are separate stocks, head their column of names stock." * is_stacked
        return f"To add them up, {add}. To use one, list it alone.{apart}"
    whole = whole if whole in totals else totals[0]
    if discards and headers.says(whole.title, words.LANDINGS):
        add = advise("columns", catch=[whole.title, _largest(free, discards).title])
        return f"To add the discards to the landings, {add}. To use one, list it alone."
    return (
        f"If {shown(whole.title)} is all of it, {advise('columns', catch=[whole.title])}. "
        "If they are separate catches, list each one there."
    )


def _completed(free: Unassigned, whole: Column, parts: tuple[Column, ...]) -> Column:
    """Return the total, with the sum of its parts in any year that lacks it."""
    if set(evidence.added([free.values(part) for part in parts])) <= set(free.values(whole)):
        return whole
    stated = read_numbers(whole, free.config, free.notes)
    summed = evidence.added([read_numbers(part, free.config, []) for part in parts])
    lacking = [int(time) for time in summed if time not in stated]
    free.notes.append(message("reading.total_filled", title=whole.title, years=spans(lacking)))
    free.take([whole])
    rows = {time: row for column in (*parts, whole) for time, row in column.rows.items()}
    return replace(whole, rows=rows, computed=summed | stated)


def _by_unit(free: Unassigned) -> Column:
    """With no word for catch, take the one column that is headed by a mass, such as ``tonnes``."""
    unknown = [
        c for c in free.of_kind(Kind.UNKNOWN) if min(free.values(c).values(), default=-1) >= 0
    ]
    masses = [
        column
        for column in unknown
        if (
            headers.in_tonnes(headers.unit_of(column.title))
            or headers.says(column.title, words.PRODUCTION)
        )
        and not headers.other_words(column.title, words.WEIGHT, words.TOTAL, words.UNIT)
    ]
    if len(masses) == 1:
        return masses[0]
    if not unknown:
        raise free.question("there is no catch column. Add one, or head it catch.")
    question, advise = "there is no catch column. Add one, or name it", free.config.advise
    totals = [column for column in unknown if _says_total(column)]
    periods = [column for column in unknown if times.period_number(column.title)]
    if len(periods) > 1 and not totals:
        fix = advise("columns", catch=titles_of(periods))
        raise free.question(f"{question}: to add up {listed(periods)}, {fix}.")
    likely = (totals or masses or unknown)[0]
    others = " If it is another, or the sum of several, list those." * (len(unknown) > 1)
    fix = advise("columns", catch=likely.title)
    raise free.question(f"{question}: if it is {shown(likely.title)}, {fix}.{others}")
