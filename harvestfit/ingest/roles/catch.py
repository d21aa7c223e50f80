"""Which columns are the catch. Each that could be is taken, shown to be a part, or asked about."""

from collections.abc import Iterator
from dataclasses import replace

from harvestfit.errors import Choice
from harvestfit.ingest import headers, times, words
from harvestfit.ingest.asking import doubt, offer
from harvestfit.ingest.cells import shown
from harvestfit.ingest.columns import Column, read_numbers
from harvestfit.ingest.headers import EFFORT_KINDS, Kind
from harvestfit.ingest.notes import about_years
from harvestfit.ingest.roles import evidence, fleets
from harvestfit.ingest.roles.candidate import (
    Candidate,
    Doubt,
    Findings,
    Known,
    Role,
    assigning,
    quoted,
    skipped,
    titles_of,
)
from harvestfit.ingest.roles.totals import has_a_sum, parts_by_whole, says_total, unit_size

_MOST_OFFERED = 6


def candidates(known: Known) -> Findings:
    unknown = [
        c for c in known.open(Kind.UNKNOWN) if min(known.values(c).values(), default=-1) >= 0
    ]
    if stated := known.having(Role.CATCH):
        yield from _beside_stated(known, stated, unknown)
        return
    catches = known.open(Kind.CATCH) or _headed_by_a_mass(unknown)
    if not catches:
        # A herd may never have been hunted, and logbooks may hold the catch.
        settings = known.config.settings
        is_summed = any(each.whole_catch for each in settings.records.values())
        if unknown or not (settings.is_wildlife or is_summed):
            yield _no_catch(known, unknown)
        return
    caught = [column for column in catches if any(known.values(column).values())] or catches[:1]
    wholes = parts_by_whole(known, caught, [c for c in unknown if c not in catches])
    inside = {part: whole for whole, parts in wholes.items() for part in parts}
    tops = [column for column in dict.fromkeys([*caught, *wholes]) if column not in inside]
    for column, whole in inside.items():
        yield skipped(column, "part", owner=whole.title)
    yield from (skipped(column, "no_catch") for column in catches if column not in caught)
    if len(tops) == 1 and headers.says(tops[0].title, words.DISCARDS):
        choices = offer("catch.add_landings"), known.offer("catch.all", "catch", tops)
        yield known.doubt(tops, doubt("catch.only_discards"), *choices)
    elif len(tops) == 1 or _can_be_added(known, tops):
        yield from (_completed(known, column, wholes.get(column, [])) for column in tops)
    else:
        cause = doubt("catch.several", titles=quoted(tops))
        yield known.doubt(tops, cause, *_ways(known, tops))


def _beside_stated(known: Known, stated: list[Column], unknown: list[Column]) -> Findings:
    """Refuse a total that is listed with its parts, and skip the other catches."""
    for whole, parts in parts_by_whole(known, stated, []).items():
        if len(parts) > 1 or says_total(whole):
            rest = titles_of(column for column in stated if column not in parts)
            cause = doubt("catch.twice", title=whole.title, titles=quoted(parts))
            keep = offer("catch.total", {"columns": {"catch": rest}}, title=whole.title)
            yield known.doubt(stated, cause, keep, at=known.config.place(["columns", "catch"]))
    others, total = known.open(Kind.CATCH), known.inputs()["catch"]
    wholes = parts_by_whole(known, stated + others, unknown)
    related = {column for whole, parts in wholes.items() for column in (whole, *parts)}
    related |= {c for c in unknown if says_total(c) and evidence.is_equal(known.values(c), total)}
    for column in others + [column for column in unknown if column in related]:
        yield skipped(column, "spare")


def _can_be_added(known: Known, catches: list[Column]) -> bool:
    """Say whether the headers name separate fleets, and no values look like the others' total."""
    series = sorted(map(known.values, catches), key=lambda values: sum(values.values()))
    return (
        fleets.are_one_stock(catches)
        and len({unit_size(column) for column in catches} - {None}) < 2
        and not evidence.is_near(series[-1], evidence.added(series[:-1]))
        and not has_a_sum(known, catches)
    )


def _completed(known: Known, whole: Column, parts: list[Column]) -> Candidate:
    """Return the catch, with the sum of its parts in any year that has them all but lacks it."""
    series = [known.values(part) for part in parts]
    lacking = set(series[0]).intersection(*series) - whole.filled.keys() if series[1:] else set()
    if not lacking or not evidence.is_sum(known.values(whole), series):
        return Candidate(whole, Role.CATCH)
    summed = evidence.added([read_numbers(part, known.config, []) for part in parts])
    filled = {time: summed[time] for time in lacking} | read_numbers(whole, known.config, [])
    (note,) = about_years("total_filled", lacking, title=whole.title)
    read_as = replace(whole, rows=parts[0].rows | whole.rows, computed=filled)
    return Candidate(whole, Role.CATCH, note, read_as)


def _ways(known: Known, catches: list[Column]) -> Iterator[Choice]:
    """Yield the choices between adding the catches up and taking one, the likeliest first."""
    landed = [column for column in catches if not headers.says(column.title, words.DISCARDS)]
    landed.sort(key=lambda c: (bool(fleets.subject_of(c.title)), unit_size(c) is None))
    alone = [_alone(known, column, catches) for column in landed[:_MOST_OFFERED]]
    in_one_unit = len({unit_size(column) for column in catches} - {None}) < 2
    add = known.offer("catch.add", "catch", catches) if in_one_unit else offer("catch.convert")
    # A plain "catch" may hold the others, but "landings" cannot hold the discards.
    holds = any(
        not fleets.subject_of(column.title)
        and (len(landed) > 1 or not headers.says(column.title, words.LANDINGS))
        for column in landed
    )
    are_rivals = any(headers.says(c.title, words.RIVAL) or _is_species(c) for c in catches)
    yield from [*alone, add] if holds or are_rivals or not in_one_unit else [add, *alone]
    if not holds:
        yield offer("catch.stocks")


def _is_species(column: Column) -> bool:
    return words.BINOMIAL.fullmatch(column.header) is not None


def _alone(known: Known, catch: Column, catches: list[Column]) -> Choice:
    """Return the choice of one catch, without the effort and the indices of the others."""
    rest = {fleets.subject_of(c.title) for c in catches} - {fleets.subject_of(catch.title)}
    theirs = [
        column
        for column in known.open(Kind.INDEX, *EFFORT_KINDS)
        if (subject := fleets.subject_of(column.title, words.INDEX)) and subject in rest
    ]
    if not theirs or not fleets.subject_of(catch.title):
        return known.offer("catch.all", "catch", [catch])
    left = titles_of([c for c in catches if c is not catch] + theirs)
    settings = assigning(known.config.settings.columns, catch=[catch.title], ignore=left)
    return offer("catch.own", settings, title=catch.title)


def _headed_by_a_mass(unknown: list[Column]) -> list[Column]:
    """With no word for catch, return the columns that are headed by a mass, such as ``tonnes``."""
    return [
        column
        for column in unknown
        if (unit_size(column) or headers.says(column.header, words.PRODUCTION))
        and not headers.other_words(column.header, words.WEIGHT, words.TOTAL, words.UNIT)
    ]


def _no_catch(known: Known, unknown: list[Column]) -> Doubt:
    text = next((c for c in known.having(Role.LABEL) if c.kind is Kind.CATCH), None)
    if text is not None and not unknown:
        time, cell = next(iter(text.filled.items()))
        cause = doubt("catch.text", cell=shown(cell))
        return known.doubt([text], cause, offer("catch.numbers"), at=text.place(time))
    likely = sorted(unknown, key=lambda column: not says_total(column))[:_MOST_OFFERED]
    choices = [known.offer("catch.all", "catch", [column]) for column in likely]
    if len(unknown) > 1 and not has_a_sum(known, unknown):
        titles = titles_of(unknown)
        is_likely = fleets.are_fleets(titles) or all(map(times.period_number, titles))
        choices.insert(0 if is_likely else len(choices), known.offer("catch.add", "catch", unknown))
    return known.doubt(unknown, doubt("catch.none"), *choices, offer("catch.add_column"))
