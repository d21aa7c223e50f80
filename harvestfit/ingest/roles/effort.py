"""Which columns are the effort: one, boats and days to multiply, or one for each fleet."""

from dataclasses import replace

from harvestfit.ingest import headers, words
from harvestfit.ingest.cells import shown
from harvestfit.ingest.columns import Column, read_numbers
from harvestfit.ingest.headers import EFFORT_KINDS, Kind
from harvestfit.ingest.roles import evidence
from harvestfit.ingest.roles.unassigned import Unassigned, listed, titles_of
from harvestfit.text import message

_EFFORT_WORDS = (words.EFFORT, words.BOATS, words.DAYS)


def take_effort(free: Unassigned, named: list[Column]) -> list[Column]:
    """Return the columns to multiply, and skip the other efforts."""
    effort = free.take(named or _choose(free))
    for column in free.of_kind(*EFFORT_KINDS):
        free.skip(column, "spare")
    return effort


def _fleet(effort: Column) -> set[str]:
    """Return the words of a header that say whose effort it is."""
    return headers.other_words(
        effort.title, *_EFFORT_WORDS, words.TOTAL, words.UNIT, words.CALENDAR
    )


def pair_fleets(free: Unassigned, catches: list[Column]) -> None:
    """Turn the effort of one fleet among several into an index: its own catch over that effort."""
    efforts = free.of_kind(*EFFORT_KINDS)
    for effort in efforts if len(catches) > 1 and all(map(_fleet, efforts)) else ():
        fleet = _fleet(effort)
        own = [c for c in catches if fleet and headers.other_words(c.title, words.CATCH) == fleet]
        rivals = [
            other
            for other in free.of_kind(*EFFORT_KINDS)
            if other is not effort and _fleet(other) == fleet
        ]
        if len(own) != 1 or rivals:
            continue
        name = " ".join(w for w in headers.fold(effort.title).split() if w in fleet)
        if any(headers.other_words(c.title, words.CPUE) == fleet for c in free.of_kind(Kind.INDEX)):
            free.skip(effort, "spare")
            continue
        cpue = evidence.ratio(*(read_numbers(c, free.config, free.notes) for c in (own[0], effort)))
        title = f"{own[0].title} ÷ {effort.title}"
        index = replace(effort, title=title, kind=Kind.INDEX, name=f"cpue {name}", computed=cpue)
        free.columns[free.columns.index(effort)] = index
        free.notes.append(message("reading.fleet_cpue", catch=own[0].title, effort=effort.title))


def _choose(free: Unassigned) -> list[Column]:
    efforts = free.of_kind(*EFFORT_KINDS)
    factors = [column for column in efforts if column.kind is not Kind.EFFORT]
    totals = [column for column in efforts if column.kind is Kind.EFFORT]
    if len(efforts) < 2:
        for column in efforts:
            _check_not_a_survey(free, column)
        return efforts
    is_pair = sorted(column.kind.value for column in factors) == ["boats", "days"]
    if is_pair and all(evidence.is_product(*map(free.values, (t, *factors))) for t in totals):
        return factors
    if all(map(_fleet, efforts)) and len({frozenset(_fleet(column)) for column in efforts}) > 1:
        raise free.question(
            f"{listed(efforts)} look like the efforts of separate fleets, and the catch is not "
            "that of any one. Give each fleet's catch, or one column of the total effort. To leave "
            f"them out, {free.config.advise_adding('ignore', *titles_of(efforts))}. If one is the "
            "whole effort, name it as effort there."
        )
    totals.sort(
        key=lambda column: (
            headers.says(column.title, words.HAULS),
            bool(_fleet(column)),
        )
    )
    pair = [free.of_kind(kind)[:1] for kind in (Kind.BOATS, Kind.DAYS)]
    likely = [column.title for column in totals[:1] or pair[0] + pair[1]]
    raise free.question(
        f"several columns could be the effort: {listed(efforts)}. To use "
        f"{' × '.join(map(shown, likely))}, {free.config.advise('columns', effort=likely)}. "
        "Columns that are listed together there are multiplied."
    )


def _check_not_a_survey(free: Unassigned, effort: Column) -> None:
    """Ask about hauls that were counted in just the years of an index, and may be the survey's."""
    if not headers.says(effort.title, words.HAULS) or not evidence.is_whole(free.values(effort)):
        return
    for index in free.of_kind(Kind.INDEX):
        if not headers.is_plain_cpue(index.title) and index.filled.keys() == effort.filled.keys():
            raise free.question(
                f"{shown(effort.title)} could be the fishery's effort, or the sample behind "
                f"{shown(index.title)}. If it is the sample, "
                f"{free.config.advise_adding('ignore', effort.title)}. If it is the effort, "
                f"{free.config.advise('columns', effort=[effort.title])}."
            )
