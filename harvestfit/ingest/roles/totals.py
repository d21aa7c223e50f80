"""What the values of several catches show of which are the totals of others, or their copies."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from harvestfit.ingest import headers, words
from harvestfit.ingest.columns import Column
from harvestfit.ingest.roles import evidence, fleets
from harvestfit.ingest.roles.candidate import Known

_MOST_TO_SEARCH = 12
"""Among more columns than this, a total is tried only against runs of neighbours."""


def says_total(column: Column) -> bool:
    return headers.says(column.title, words.TOTAL)


def unit_size(column: Column) -> float | None:
    return headers.in_tonnes(column.unit or headers.unit_of(column.header))


def parts_by_whole(
    known: Known, catches: list[Column], unknown: list[Column]
) -> dict[Column, list[Column]]:
    """Return the columns that each total or subtotal accounts for.

    The smallest are tried first, so that a total is held against subtotals and not their parts. An
    ``unknown`` column can be a part, and a whole only if it is headed as a total.
    """
    loose = [column for column in known.columns if column in catches or column in unknown]
    wholes: dict[Column, list[Column]] = {}
    tried = [column for column in loose if column in catches or says_total(column)]
    tried.sort(key=lambda c: (max(known.values(c).values(), default=0), says_total(c), -c.at))
    for whole in tried:
        # Fleets and areas may each add up to the same total.
        while whole in loose and (
            parts := _parts(known, whole, [c for c in loose if c is not whole])
        ):
            if whole not in catches and not any(c in catches or c in wholes for c in parts):
                break
            wholes.setdefault(whole, []).extend(parts)
            loose = [column for column in loose if column not in parts]
    return wholes


def has_a_sum(known: Known, columns: list[Column]) -> bool:
    """Say whether any of the columns adds up others, whatever their headers say."""
    return any(
        any(_sums(known, c, [other for other in columns if other is not c])) for c in columns
    )


def _parts(known: Known, whole: Column, others: list[Column]) -> list[Column]:
    """Return some of the other columns that add up to ``whole``, or one that repeats it."""
    for parts in _sums(known, whole, others):
        if _can_hold(known, whole, parts):
            return parts
    return [column for column in others if _is_copy(known, column, whole)][:1]


def _sums(known: Known, whole: Column, others: list[Column]) -> Iterator[list[Column]]:
    """Yield the sets of columns that add up to the whole, the largest first."""
    total, others = known.values(whole), [c for c in others if any(known.values(c).values())]
    top = max(total, key=total.__getitem__, default=0)
    others = [c for c in others if known.values(c).get(top, 0) <= total.get(top, 0) * 1.1]
    if len(others) < 2 or not total:
        return
    places = np.arange(len(others))
    if len(others) <= _MOST_TO_SEARCH:
        masks = (np.arange(2 ** len(others))[:, None] >> places) % 2 == 1
    else:
        starts, ends = np.triu_indices(min(len(others), 100) + 1, 2)
        masks = (places >= starts[:, None]) & (places < ends[:, None])
    # A rough test of all the sets at once leaves few for the exact one.
    times = list(total)[:: len(total) // 20 + 1]
    table = np.array([[known.values(c).get(t, 0.0) for t in times] for c in (whole, *others)])
    is_close = np.abs(masks @ table[1:] - table[0]) <= 0.1 * table[0] + 0.02 * table[0].max()
    close = masks[(is_close.mean(axis=1) > 0.25) & (masks.sum(axis=1) > 1)]
    for mask in sorted(close.tolist(), key=sum, reverse=True):
        parts = list(compress(others, mask))
        if evidence.is_sum(total, list(map(known.values, parts))):
            yield parts


def _can_hold(known: Known, whole: Column, parts: list[Column]) -> bool:
    """Rule out a fleet that only happens to equal others, as with shares of 50, 30 and 20%."""
    subject = fleets.subject_of(whole.title)
    if not subject:
        return not headers.says(whole.title, words.DISCARDS)
    if all(subject < fleets.subject_of(part.title) for part in parts):
        return True
    in_shares = all(evidence.is_multiple(known.values(c), known.values(whole)) for c in parts)
    return not in_shares and not fleets.are_fleets([c.title for c in (whole, *parts)])


def _is_copy(known: Known, column: Column, whole: Column) -> bool:
    """Say whether a column is the same catch again. Two areas with equal catches are not."""
    values, total = known.values(column), known.values(whole)
    own, theirs = fleets.subject_of(column.title), fleets.subject_of(whole.title)
    if len({unit_size(column), unit_size(whole)} - {None}) == 2 and own == theirs:
        return values.keys() == total.keys() and evidence.is_multiple(values, total)
    if column.kind is not whole.kind and not (says_total(column) or says_total(whole)):
        return False
    is_discards = headers.says(column.title, words.DISCARDS)
    is_wider = theirs <= own and (not theirs or says_total(whole) or own == theirs)
    return is_wider and not is_discards and evidence.is_equal(values, total)
