"""Labels that change, and so cast doubt on a series: a new vessel, gear, unit or area."""

from itertools import groupby

from harvestfit.errors import Choice
from harvestfit.ingest import headers, units, words
from harvestfit.ingest.asking import doubt, offer
from harvestfit.ingest.cells import shown, text_of
from harvestfit.ingest.changes import changed_in, changing
from harvestfit.ingest.columns import Column
from harvestfit.ingest.headers import fold
from harvestfit.ingest.roles.candidate import Doubt, Findings, Known, Role
from harvestfit.ingest.roles.index import index_names

_SHORTEST_RUN = 3
_Runs = list[tuple[str, list[float]]]


def candidates(known: Known) -> Findings:
    for label in known.having(Role.LABEL):
        runs, indices = _runs(label, known), _measured(known, label)
        has_catch = any(column.table is label.table for column in known.having(Role.CATCH))
        if units.holds_units(label):
            yield from _of_unit(known, label, runs, indices)
        elif headers.says(label.header, words.REMARK):
            told = [run for run in runs if headers.says(run[0], words.NEW_METHOD)]
            yield from _of_indices(known, label, told, indices)
        elif headers.says(label.header, words.METHOD) or not has_catch:
            yield from _of_indices(known, label, runs[1:] if _lasts(runs) else [], indices)
        elif _are_periods(label, runs) or (headers.says(label.header, words.AREA) and _lasts(runs)):
            yield from _of_stocks(known, label, runs, list(indices))


def _runs(label: Column, known: Known) -> _Runs:
    """Return each stretch of times with one label."""
    times = sorted(t for t in label.filled if known.config.settings.table.includes(int(t)))
    runs = [list(run) for _, run in groupby(times, lambda t: fold(text_of(label.filled[t])))]
    return [(text_of(label.filled[run[0]]), run) for run in runs]


def _lasts(runs: _Runs) -> bool:
    """Say whether a label changes, but seldom: the name of each year's cruise does not last."""
    return 1 < len(runs) <= max(2, (runs[-1][1][-1] - runs[0][1][0] + 1) / 4)


def _are_periods(label: Column, runs: _Runs) -> bool:
    """Say whether a label is in every row, and changes once and for all."""
    long = [times for _, times in runs if len({int(time) for time in times}) >= _SHORTEST_RUN]
    is_distinct = len({fold(text) for text, _ in runs}) == len(runs)
    return len(long) > 1 and is_distinct and len(label.filled) == len(label.rows)


def _measured(known: Known, label: Column) -> dict[str, Column]:
    """Return the indices that a label is about, by name: those that it names, or all beside it."""
    efforts = known.having(Role.EFFORT)
    indices = ({"cpue": efforts[0]} if efforts else {}) | index_names(known)
    beside = {name: column for name, column in indices.items() if column.rows is label.rows}
    titles = {name: column.title for name, column in beside.items()}
    named = headers.named_by(label.header, titles, words.ONE_METHOD, words.UNIT_TITLE, words.CODE)
    return {name: beside[name] for name in named} or beside


def _of_indices(known: Known, label: Column, runs: _Runs, indices: dict[str, Column]) -> Findings:
    """Ask about each index that goes on through the start of a run, unless the settings answer."""
    for text, (time, *_) in runs:
        year, names = int(time), []
        for name, column in indices.items():
            sides = {when < year for when in known.values(column)}
            if len(sides) == 2 and year not in changed_in(known.config, name):
                names.append(name)
        if names:
            yield known.doubt(
                [label],
                doubt("change.label", label=shown(text), names=names),
                offer("change.split", changing(names, year, "split"), names=names, year=year),
                offer("change.none", changing(names, year, 1)),
                *[offer("change.convert")] * units.holds_units(label),
                at=label.place(time),
            )


def _of_unit(known: Known, label: Column, runs: _Runs, indices: dict[str, Column]) -> Findings:
    """Ask about a change of unit, other than one between masses, which has been converted."""
    if len(runs) < 2 or all(headers.in_tonnes(text) for text, _ in runs):
        return
    owners = units.measured(label, known.having(Role.CATCH, Role.EFFORT, Role.INDEX))
    indices = {name: column for name, column in indices.items() if column in owners}
    yield from _of_indices(known, label, runs[1:], indices)
    if set(owners) & set(known.having(Role.CATCH)):
        yield _about_last(known, label, runs, "change.unit", offer("change.convert"))


def _of_stocks(known: Known, label: Column, runs: _Runs, names: list[str]) -> Findings:
    """Ask about a label beside the catch that changes for good, as where a second stock begins."""
    years = [int(times[0]) for _, times in runs[1:]]
    if names and all(set(years) <= changed_in(known.config, name).keys() for name in names):
        return
    choices = [known.offer("change.one_stock", "ignore", [label]), offer("change.stocks")]
    if names:
        split = {"table": {"changes": {name: {str(y): "split" for y in years} for name in names}}}
        choices.insert(1, offer("change.split", split, names=names, year=years))
    yield _about_last(known, label, runs, "change.stock", *choices)


def _about_last(known: Known, label: Column, runs: _Runs, key: str, *choices: Choice) -> Doubt:
    """Return a doubt about the last change, which can also be met by using only the years since."""
    (before, _), (after, (time, *_)) = runs[-2:]
    cause = doubt(key, before=shown(before), after=shown(after))
    since = offer("change.since", {"table": {"first_year": int(time)}}, year=int(time))
    return known.doubt([label], cause, *choices, since, at=label.place(time))
