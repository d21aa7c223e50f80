"""Columns that describe another series, and are none themselves: bounds, spreads and counts.

The header must claim that, and the values must bear it out.
"""

from collections.abc import Iterator

from harvestfit.errors import as_toml
from harvestfit.ingest import headers, words
from harvestfit.ingest.columns import Column, Values
from harvestfit.ingest.headers import EFFORT_KINDS, Kind, other_words
from harvestfit.ingest.roles import evidence
from harvestfit.ingest.roles.candidate import UNNAMED, Findings, Known, Role, skipped

_WORDS = {"bound": words.BOUND, "spread": words.SPREAD, "count": words.COUNT}
_LEVELS = {"95", "90", "80", "50", "05", "025", "975", "pct"}


def candidates(known: Known) -> Findings:
    for column in known.open(*UNNAMED, Kind.INDEX, Kind.CATCH):
        for what, owner, is_index in _claims(column, known):
            if _bears_out(what, known.values(column), known.values(owner)):
                why = "error" if what == "spread" and is_index else what
                setting = as_toml({owner.title: column.title})
                yield skipped(column, f"companion.{why}", owner=owner.title, setting=setting)
                break


def _claims(column: Column, known: Known) -> Iterator[tuple[str, Column, bool]]:
    """Yield what the header claims to be, of which series, and whether that is an index."""
    is_sure = headers.kind_of(column.title) is Kind.OTHER
    for what, pattern in _WORDS.items():
        if headers.says(headers.without_unit(column.title), pattern) and (
            is_sure or what == "count"
        ):
            subject = other_words(column.title, pattern) - _LEVELS
            indices = known.having(Role.INDEX) + known.open(Kind.INDEX)
            others = known.having(Role.CATCH, Role.EFFORT) + known.open(Kind.CATCH, *EFFORT_KINDS)
            for owner in (c for c in indices + others if c is not column):
                own = other_words(owner.title)
                is_named = subject == own or (is_sure and subject <= own)
                if is_named if subject else owner in indices:
                    yield what, owner, owner in indices


def _bears_out(what: str, values: Values, owner: Values) -> bool:
    if not values or not owner:
        return False
    if what == "bound":
        near = all(value < 10 * owner.get(time, 0) for time, value in values.items() if value > 0)
        return near and evidence.is_bound(values, owner) and evidence.moves_with(values, owner)
    if what == "count":
        return evidence.is_whole(values) and not evidence.moves_with(values, owner)
    return min(values.values()) >= 0 and values.keys() <= owner.keys()
