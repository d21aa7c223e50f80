"""Columns that describe another series, and are none themselves: bounds, counts, errors and logs.

Where the header and the values agree on that, the column is skipped with a note. Where the header
says index and the values do not, the read stops and asks.
"""

from collections.abc import Iterator, Mapping
from itertools import pairwise, permutations

from harvestfit.ingest import headers, toml_text, words
from harvestfit.ingest.cells import shown
from harvestfit.ingest.columns import Column, Values
from harvestfit.ingest.headers import EFFORT_KINDS, Kind, other_words
from harvestfit.ingest.roles import evidence
from harvestfit.ingest.roles.unassigned import NO_ROLE, Unassigned
from harvestfit.text import message

Series = Mapping[str, Values]
_COMPANION_WORDS = {"bound": words.BOUND, "spread": words.SPREAD, "count": words.COUNT}
_LEVELS = {"95", "90", "80", "50", "05", "025", "975", "pct"}
_NEIGHBOURS = 5


def skip_companions(free: Unassigned, named: list[Column], marked: set[str]) -> None:
    """Skip each column whose header and values both say that it describes another."""
    for column in free.of_kind(*NO_ROLE, Kind.INDEX, Kind.CATCH):
        series = named + free.of_kind(Kind.INDEX, Kind.CATCH, *EFFORT_KINDS)
        owners = {c.title: free.values(c) for c in series if c is not column and free.values(c)}
        indices = [c.title for c in series if c.kind not in (Kind.CATCH, *EFFORT_KINDS)]
        if column.title not in marked and (values := free.values(column)):
            for role, owner in _claims(column.title, owners, indices):
                if _bears_out(role, values, owners[owner]):
                    setting = toml_text.value({owner: column.title})
                    why = "error" if role == "spread" and owner in indices else role
                    free.skip(column, f"companion.{why}", owner=owner, setting=setting)
                    break


def _claims(title: str, owners: Series, indices: list[str]) -> Iterator[tuple[str, str]]:
    """Yield each role that the header claims, with the series that it would describe."""
    for role, pattern in _COMPANION_WORDS.items():
        if not headers.says(headers.without_unit(title), pattern):
            continue
        subject = other_words(title, pattern) - _LEVELS
        is_sure = headers.kind_of(title) is Kind.OTHER
        for owner in owners if is_sure or role == "count" else ():
            own = other_words(owner)
            is_named = subject == own or (is_sure and subject <= own)
            if is_named if subject else owner in indices:
                yield role, owner


def _bears_out(role: str, values: Values, owner: Values) -> bool:
    if role == "bound":
        near = all(value < 10 * owner.get(time, 0) for time, value in values.items() if value > 0)
        return near and evidence.is_bound(values, owner) and evidence.moves_with(values, owner)
    if role == "count":
        return evidence.is_whole(values) and not evidence.moves_with(values, owner)
    return min(values.values()) >= 0 and values.keys() <= owner.keys()


def skip_transforms(free: Unassigned, series: Series) -> None:
    """Skip the columns with no role that are the logarithm or the running sum of a series."""
    for column in free.of_kind(*NO_ROLE):
        values = free.values(column)
        for role, shows in (("log", evidence.is_log), ("running", evidence.is_cumulative)):
            if owner := next((title for title in series if shows(values, series[title])), None):
                free.skip(column, f"companion.{role}", owner=owner)
                break


def _odd_words(title: str) -> set[str]:
    """Return the words of a header that neither say index nor name a kind of survey or fleet."""
    known = (words.RATE, words.INDEX, words.FLEET_OR_SURVEY, words.ONE_EFFORT)
    return {word for word in other_words(title, *known) if not word.isdigit()} - {"per", "day"}


def doubts(indices: Series, inputs: Series) -> dict[str, str]:
    """Return the columns headed as indices whose values say otherwise, each with the reason.

    ``inputs`` are the catch and any effort.
    """
    reasons = {title: why for title in indices if (why := _doubt(title, indices, inputs))}
    titles = list(indices)
    for start in range(len(titles)):
        first, *after = titles[start : start + _NEIGHBOURS]
        for pair in permutations(after, 2):
            for low, middle, high in ((first, *pair), (pair[0], first, pair[1]), (*pair, first)):
                is_plain = not _odd_words(low) and not _odd_words(high)
                if evidence.is_interval(indices[low], indices[middle], indices[high], is_plain):
                    reasons |= dict.fromkeys((low, high), f"is a bound of {shown(middle)}")
                    reasons.pop(middle, None)
    return reasons


def _doubt(title: str, indices: Series, inputs: Series) -> str | None:
    values = indices[title]
    if len({value for value in values.values() if value < 0}) > 1:
        return "has negative values, as a logarithm or an anomaly has"
    if len(values) < 4:
        return None
    others = {other: series for other, series in indices.items() if other != title and series}
    if reason := _worked_out(title, indices, inputs):
        return reason
    if (
        _odd_words(title)
        and others
        and evidence.is_code(values)
        and not all(map(_odd_words, others))
    ):
        return "holds a constant, a flag or a serial number"
    described = (other for other in others if _describes(title, values, other, others[other]))
    if other := next(described, None):
        return f"looks like a count, an error or a bound of {shown(other)}"
    return None


def _neighbours(title: str, indices: Series) -> list[str]:
    titles = list(indices)
    at = titles.index(title)
    return titles[max(at - _NEIGHBOURS, 0) : at] + titles[at + 1 : at + 1 + _NEIGHBOURS]


def _worked_out(title: str, indices: Series, inputs: Series) -> str | None:
    """Say how a column follows from others, if it does."""
    values, odd = indices[title], _odd_words(title)
    alike = {o: v for o, v in indices.items() if o != title and v.keys() == values.keys()}
    # Of two columns that hold the same data, the one with the plainer header is the index.
    plainer = [other for other in alike if _plainness(other, indices) < _plainness(title, indices)]
    is_marked = odd or headers.says(title, words.RESCALED)
    same = [other for other in plainer if is_marked or other_words(other) == other_words(title)]
    sources = {other: indices[other] for other in same[:_NEIGHBOURS]} | dict(inputs if odd else {})
    for other, series in sources.items():
        if evidence.is_multiple(values, series):
            return f"is a multiple of {shown(other)}"
        if evidence.is_log(values, series) or evidence.is_cumulative(values, series):
            return f"is worked out from {shown(other)}"
    for other in _neighbours(title, indices):
        for follows in (evidence.is_log, evidence.is_smoothed):
            # Two indices that barely vary can each pass for the other's log or mean.
            if follows(values, indices[other]) and not follows(indices[other], values):
                return f"is worked out from {shown(other)}"
    parts = list(alike.values())
    is_sum = len(parts) > 1 and evidence.is_multiple(values, evidence.added(parts))
    is_summary = headers.says(title, words.SUMMARY) or headers.says(title, words.TOTAL)
    if is_sum and (is_summary or evidence.is_equal(values, evidence.added(parts))):
        is_copy = evidence.is_multiple(values, parts[0])
        return None if is_copy and not is_summary else "is the sum or the mean of the other indices"
    return None


def _describes(title: str, values: Values, other: str, series: Values) -> bool:
    """Say whether a column behaves as a count, an error or a bound of an index.

    The more words their headers share, the less evidence that takes.
    """
    own, theirs, odd = other_words(title), other_words(other), _odd_words(title)
    is_count = values.keys() >= series.keys() and evidence.is_count(values, series)
    if own == theirs or not odd:
        return own == theirs and is_count
    if is_count and own & theirs and (theirs < own or not _odd_words(other)):
        return True
    if is_count and max(values.values()) < 1000 and evidence.likeness(values, series) < 0.3:
        return True
    if not own & theirs:
        return False
    if headers.says(title, words.SHORT_BOUND) and not headers.says(other, words.SHORT_BOUND):
        return evidence.is_bound(values, series) and evidence.moves_with(values, series)
    extends = theirs - {"mean", "avg", "est", "estimate"} < own and values.keys() == series.keys()
    return extends and evidence.is_unlike_an_index(values, series)


def _plainness(title: str, indices: Series) -> tuple[int, int, int]:
    return len(_odd_words(title)), len(title), list(indices).index(title)


def unclear_indices(indices: Series, inputs: Series) -> list[str]:
    """Return the indices that a table would not yield under these names, unless it marked them."""
    doubted, cpue = (
        doubts(indices, inputs),
        evidence.ratio(inputs["catch"], inputs.get("effort", {})),
    )

    def is_unclear(name: str, values: Values) -> bool:
        owners = {**inputs, **{other: v for other, v in indices.items() if other != name and v}}
        claims = _claims(name, owners, list(indices)) if values else ()
        is_companion = any(_bears_out(role, values, owners[owner]) for role, owner in claims)
        return is_companion or name in doubted or restates_cpue(name, values, cpue)

    return [
        n for n, v in indices.items() if headers.kind_of(n) is not Kind.INDEX or is_unclear(n, v)
    ]


def restates_cpue(title: str, values: Values, cpue: Values) -> bool:
    """Say whether an index under some other header than CPUE is just catch over effort."""
    is_other = not headers.says(title, words.SURVEY) and not headers.is_plain_cpue(title)
    return is_other and evidence.is_multiple(values, cpue)


def check_indices(free: Unassigned, named: list[Column], marked: set[str], inputs: Series) -> None:
    """Ask about the columns whose header says index and whose values do not."""
    columns = named + free.of_kind(Kind.INDEX)
    sure = marked | {column.title for column in columns if column in named or column.name}
    reasons = doubts({column.title: free.values(column) for column in columns}, inputs)
    if reasons := {title: why for title, why in reasons.items() if title not in sure}:
        said = "; ".join(f"{shown(title)} {why}" for title, why in reasons.items())
        can_be = [t for t in reasons if "negative" not in reasons[t]]
        keep = f" To fit it all the same, {free.config.advise_adding('indices', *can_be)}."
        raise free.question(
            f"a header says index, but its values do not: {said}. To leave that out, "
            f"{free.config.advise_adding('ignore', *reasons)}.{keep if can_be else ''}"
        )
    for first, second in pairwise(columns):
        if evidence.is_multiple(free.values(first), free.values(second)):
            free.notes.append(message("reading.twice", first=first.title, second=second.title))
