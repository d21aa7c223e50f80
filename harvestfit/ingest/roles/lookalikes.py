"""Why a column that is headed as an index may be none: it follows from others, or describes one."""

from collections.abc import Mapping
from itertools import permutations

from harvestfit.ingest import headers, words
from harvestfit.ingest.asking import doubt
from harvestfit.ingest.columns import Values
from harvestfit.ingest.headers import other_words
from harvestfit.ingest.roles import evidence
from harvestfit.text import Message

Series = Mapping[str, Values]
_NEIGHBOURS = 5


def odd_words(title: str) -> frozenset[str]:
    """Return the words of a header that neither say index nor name a kind of survey or fleet."""
    known = (words.RATE, words.INDEX, words.FLEET_OR_SURVEY, words.ONE_EFFORT, words.DIGITS)
    return other_words(title, *known) - {"per", "day"}


def reasons(indices: Series, inputs: Series) -> dict[str, Message]:
    """Return why each of the doubtful indices is so, by title. ``inputs`` are catch and effort."""
    found = {title: why for title in indices if (why := _reason(title, indices, inputs))}
    titles = list(indices)
    for start, first in enumerate(titles):
        for pair in permutations(titles[start + 1 : start + _NEIGHBOURS], 2):
            for low, middle, high in ((first, *pair), (pair[0], first, pair[1]), (*pair, first)):
                is_plain = not odd_words(low) and not odd_words(high)
                if evidence.is_interval(indices[low], indices[middle], indices[high], is_plain):
                    found |= {t: doubt("index.bound", title=t, other=middle) for t in (low, high)}
                    found.pop(middle, None)
    return found


def are_twins(title: str, values: Values, other: str, series: Values) -> bool:
    """Say whether two indices are one, nominal and standardised, by their headers or noise."""
    plain = (words.STANDARDISED, words.NOMINAL, words.CPUE, words.RATE)
    return evidence.is_near_copy(values, series) or (
        headers.says(title, words.STANDARDISED) != headers.says(other, words.STANDARDISED)
        and other_words(title, *plain) == other_words(other, *plain)
        and len(values.keys() & series.keys()) > 3
    )


def _reason(title: str, indices: Series, inputs: Series) -> Message | None:
    values, odd = indices[title], odd_words(title)
    others = {other: series for other, series in indices.items() if other != title and series}
    if len({value for value in values.values() if value < 0}) > 1:
        return doubt("index.negative", title=title)
    if len(values) < 4:
        return None
    for other, series in inputs.items() if odd else ():
        if any(test(values, series) for test in (evidence.is_multiple, evidence.is_cumulative)):
            return doubt("index.derived", title=title, other=other)
    at = list(indices).index(title)
    for other in list(others)[max(at - _NEIGHBOURS, 0) : at + _NEIGHBOURS]:
        for follows in (evidence.is_log, evidence.is_smoothed, evidence.is_cumulative):
            # Two indices that barely vary can each pass for the other's log or mean.
            if follows(values, others[other]) and not follows(others[other], values):
                return doubt("index.derived", title=title, other=other)
    parts = [series for series in others.values() if series.keys() == values.keys()]
    is_summary = headers.says(title, words.SUMMARY) or headers.says(title, words.TOTAL)
    is_sum = evidence.is_multiple if is_summary else evidence.is_equal
    if len(parts) > 1 and is_sum(values, evidence.added(parts)):
        return doubt("index.sum", title=title)
    if odd and evidence.is_code(values) and not all(map(odd_words, others)):
        return doubt("index.code", title=title)
    described = (other for other in others if _describes(title, values, other, others[other]))
    return next((doubt("index.describes", title=title, other=other) for other in described), None)


def _describes(title: str, values: Values, other: str, series: Values) -> bool:
    """Say whether a column behaves as a count, an error or a bound of an index.

    The more words their headers share, the less evidence that takes.
    """
    own, theirs = other_words(title), other_words(other)
    if own != theirs and not odd_words(title):
        return False
    if values.keys() >= series.keys() and evidence.is_count(values, series):
        is_named = own & theirs and (theirs <= own or not odd_words(other))
        if is_named or (max(values.values()) < 1000 and evidence.likeness(values, series) < 0.3):
            return True
    if own == theirs or not own & theirs:
        return False
    if headers.says(title, words.SHORT_BOUND) and not headers.says(other, words.SHORT_BOUND):
        return evidence.is_bound(values, series) and evidence.moves_with(values, series)
    extends = theirs - {"mean", "avg", "est", "estimate"} < own and values.keys() == series.keys()
    return extends and evidence.is_unlike_an_index(values, series)
