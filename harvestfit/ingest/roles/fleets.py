"""What headers show of whether several catches are the fleets of one stock."""

import re
from collections.abc import Sequence
from itertools import permutations

from harvestfit.ingest import headers, words
from harvestfit.ingest.columns import Column

_PLAIN_WORDS = (words.PLAIN_CATCH, words.EFFORT, words.BOATS, words.DAYS)


def subject_of(title: str, *plain: re.Pattern[str]) -> frozenset[str]:
    """Return the words of a header that say whose catch or effort it is.

    >>> sorted(subject_of("Total landings (t), north trawl")), subject_of("Fishing days")
    (['north', 'trawl'], frozenset())
    """
    if headers.kind_of(title) in headers.EFFORT_KINDS:  # In "Catch N", the N may be the north.
        plain += (words.UNIT,)
    return headers.other_words(title, *_PLAIN_WORDS, words.CALENDAR, *plain)


def are_fleets(titles: Sequence[str]) -> bool:
    """Say whether headers differ only by fleets of one kind, so that none can hold another.

    >>> are_fleets(["Hake, trawl", "Hake, longline"]), are_fleets(["LL", "PS", "Other"])
    (True, True)
    >>> are_fleets(["Hake, trawl", "Cod, trawl"]), are_fleets(["Trawl", "Industrial"])
    (False, False)
    """
    subjects = [subject_of(title) for title in titles]
    own = [" ".join(sorted(subject - frozenset.intersection(*subjects))) for subject in subjects]
    return are_apart(titles) and any(
        not any(headers.other_words(text, family, words.REST, words.DIGITS) for text in own)
        and any(headers.says(" ".join(subject), family) for subject in subjects)
        for family in words.FLEET_FAMILIES
    )


def are_apart(titles: Sequence[str]) -> bool:
    """Say whether each header names something that none of the others does."""
    return not any(a <= b for a, b in permutations(map(subject_of, titles), 2))


def are_one_stock(catches: Sequence[Column]) -> bool:
    """Say whether catches are of separate fleets, by their headers or by that of their labels."""
    titles, first = [column.title for column in catches], catches[0]
    if any(headers.says(title, words.SUMMARY) for title in titles):
        return False
    if all(column.at == first.at and column.table is first.table for column in catches):
        # A fishery with a name may be another species' or another sea's.
        is_numbered = all(word.isdigit() for title in titles for word in subject_of(title))
        labels = (words.FLEET, words.FISHERY) if is_numbered else (words.FLEET,)
        if any(headers.is_just(first.by, label, words.CODE) for label in labels):
            return are_apart(titles)
    return are_fleets(titles)
