"""Which columns are the effort: one, boats and days to multiply, or one for each fleet."""

from dataclasses import replace

from harvestfit.ingest import headers, words
from harvestfit.ingest.asking import doubt, offer
from harvestfit.ingest.columns import Column, read_numbers
from harvestfit.ingest.headers import EFFORT_KINDS, Kind
from harvestfit.ingest.roles import evidence
from harvestfit.ingest.roles.candidate import Candidate, Findings, Known, Role, quoted, skipped
from harvestfit.ingest.roles.fleets import subject_of
from harvestfit.text import message

_MOST_OFFERED = 6


def candidates(known: Known) -> Findings:
    yield from _of_each_fleet(known)
    efforts = known.open(*EFFORT_KINDS)
    if efforts and not known.having(Role.EFFORT):
        yield from _of_the_whole(known, efforts)
    yield from (skipped(column, "spare") for column in known.open(*EFFORT_KINDS))


def _of_each_fleet(known: Known) -> Findings:
    """Make the effort of one fleet among several an index: its own catch over that effort."""
    efforts, taken = known.open(*EFFORT_KINDS), known.having(Role.CATCH)
    catches = taken + [column for column in known.having(Role.SKIPPED) if column.kind is Kind.CATCH]
    fleets = [subject_of(effort.title) for effort in efforts]
    if len(catches) < 2 or not all(fleets):
        return
    if len(taken) == 1 and fleets.count(alone := subject_of(taken[0].title)) == 1:
        # The catch is one fleet's, so the other catches and their effort are no part of this stock.
        yield Candidate(efforts[fleets.index(alone)], Role.EFFORT)
        return
    for effort, fleet in zip(efforts, fleets, strict=True):
        own = [column for column in catches if subject_of(column.title) == fleet]
        if len(own) != 1 or fleets.count(fleet) > 1:
            continue
        if any(headers.other_words(c.title, words.CPUE) == fleet for c in known.open(Kind.INDEX)):
            yield skipped(effort, "spare")
            continue
        name = " ".join(word for word in headers.fold(effort.title).split() if word in fleet)
        cpue = evidence.ratio(*(read_numbers(c, known.config, []) for c in (own[0], effort)))
        title = f"{own[0].title} ÷ {effort.title}"
        index = replace(effort, title=title, kind=Kind.INDEX, name=f"cpue {name}", computed=cpue)
        note = message("reading.fleet_cpue", catch=own[0].title, effort=effort.title)
        yield Candidate(effort, Role.INDEX, note, index)


def _of_the_whole(known: Known, efforts: list[Column]) -> Findings:
    boats, days, totals = (known.open(kind) for kind in (Kind.BOATS, Kind.DAYS, Kind.EFFORT))
    leave = known.offer("leave_out", "ignore", efforts)
    fleets = {subject_of(column.title) for column in efforts}
    catches = {subject_of(column.title) for column in known.having(Role.CATCH)}
    if len(boats) == len(days) == 1 and all(
        evidence.is_product(*map(known.values, (total, *boats, *days))) for total in totals
    ):
        yield from (Candidate(column, Role.EFFORT) for column in boats + days)
    elif len(efforts) == 1:
        if index := _sampled_by(known, efforts[0]):
            cause = doubt("effort.or_sample", title=efforts[0].title, index=index.title)
            yield known.doubt(efforts, cause, leave, known.offer("effort.all", "effort", efforts))
        else:
            yield Candidate(efforts[0], Role.EFFORT)
    else:
        totals.sort(key=lambda c: (headers.says(c.title, words.HAULS), bool(subject_of(c.title))))
        choices = [known.offer("effort.all", "effort", [c]) for c in totals + boats + days]
        if boats and days:
            choices.insert(len(totals), known.offer("effort.times", "effort", boats[:1] + days[:1]))
        if all(fleets) and len(fleets) > 1 and not fleets & catches:
            cause = doubt("effort.of_fleets", titles=quoted(efforts))
            yield known.doubt(efforts, cause, leave, offer("effort.add"), *choices[:_MOST_OFFERED])
        else:
            cause = doubt("effort.several", titles=quoted(efforts))
            yield known.doubt(efforts, cause, *choices[:_MOST_OFFERED], leave)


def _sampled_by(known: Known, effort: Column) -> Column | None:
    """Return an index that hauls were counted in just the years of, as if they were its own."""
    if headers.says(effort.title, words.HAULS) and evidence.is_whole(known.values(effort)):
        for index in known.open(Kind.INDEX) + known.having(Role.INDEX):
            if (
                not headers.is_plain_cpue(index.title)
                and index.filled.keys() == effort.filled.keys()
            ):
                return index
    return None
