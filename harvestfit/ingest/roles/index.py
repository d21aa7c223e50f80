"""Which columns are indices: those that are headed so, if each holds data of its own."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from harvestfit.ingest import headers, limits, words
from harvestfit.ingest.asking import doubt, fault
from harvestfit.ingest.columns import Column, matching, short_name
from harvestfit.ingest.config import Config
from harvestfit.ingest.headers import EFFORT_KINDS, Kind
from harvestfit.ingest.roles import evidence, lookalikes
from harvestfit.ingest.roles.candidate import Candidate, Doubt, Findings, Known, Role, skipped
from harvestfit.ingest.setting_errors import nearest
from harvestfit.text import message
from harvestfit.text.numbers import spans

_RATIO = "catch ÷ effort"


def candidates(known: Known) -> Findings:
    headed = known.open(Kind.INDEX)
    if (count := len(headed) + len(known.having(Role.INDEX))) > limits.INDICES:
        place = known.columns[0].table.grid.place
        raise fault(place, "column.many_indices", count=count, limit=limits.INDICES)
    if known.having(Role.EFFORT):
        yield from _beside_effort(known)
    yield from (Candidate(column, Role.INDEX) for column in known.open(Kind.INDEX) if column.name)
    # Of two columns that hold the same data, the longer is the index, or else the plainer.
    ranked = sorted(known.open(Kind.INDEX), key=lambda column: _rank(column, known))
    originals = known.having(Role.INDEX)
    for column in ranked:
        if owner := next((c for c in originals if _repeats(known, column, c)), None):
            yield skipped(column, "companion.copy", owner=owner.title)
        else:
            originals.append(column)
    if known.open(Kind.INDEX):
        yield from _lookalikes(known)
    for column in (column for column in ranked if column not in known.decided):
        yield _near_copy(known, column) or Candidate(column, Role.INDEX)


def _rank(column: Column, known: Known) -> tuple[int, int, bool]:
    odd, is_rescaled = (
        lookalikes.odd_words(column.title),
        headers.says(column.title, words.RESCALED),
    )
    return -len(known.values(column)), len(odd), is_rescaled


def _repeats(known: Known, column: Column, other: Column) -> bool:
    """Say whether an index is another in a different unit, and has no errors that differ."""
    values, original = known.values(column), known.values(other)
    if not (values.keys() <= original.keys() and evidence.is_multiple(values, original)):
        return False
    errors = {each.owner: known.values(each.column) for each in known.candidates(Role.ERROR)}
    own, theirs = errors.get(column.title), errors.get(other.title)
    return not (own and theirs) or own == theirs or evidence.is_multiple(own, theirs)


def _beside_effort(known: Known) -> Findings:
    """Take a column that is catch over effort as that index, and ask about a CPUE that is not."""
    inputs, efforts = known.inputs(), known.having(Role.EFFORT)
    plain = [c for c in known.open(Kind.INDEX) if _is_cpue(c)]
    if len(plain) == 1 and any((stated := known.values(plain[0])).values()) and inputs["catch"]:
        ratio = inputs[_RATIO]
        if len(stated) == len(evidence.yearly_sums(stated)) < len(ratio) / 1.5:
            ratio = evidence.ratio(*(evidence.yearly_sums(inputs[n]) for n in ("catch", "effort")))
        off = spans([int(time) for time in evidence.off_ratio(stated, ratio)])
        if off or not any(stated[time] * ratio[time] for time in stated.keys() & ratio.keys()):
            yield known.doubt(
                plain,
                doubt("index.not_ratio" if off else "index.no_overlap", years=off),
                known.offer("index.use_cpue", "ignore", efforts),
                known.offer("index.use_effort", "ignore", plain),
                known.offer("index.both", "indices", plain),
            )
    for column in known.open(Kind.INDEX):
        is_other = column not in plain and not headers.says(column.title, words.SURVEY)
        if is_other and evidence.is_multiple(known.values(column), inputs[_RATIO]):
            if plain:
                yield skipped(column, "companion.copy", owner="cpue")
            else:
                plain = [column]
                yield Candidate(column, Role.INDEX, read_as=replace(column, name="cpue"))


def _lookalikes(known: Known) -> Findings:
    """Ask about the columns whose header says index and whose values do not."""
    every = {c.title: known.values(c) for c in known.having(Role.INDEX) + known.open(Kind.INDEX)}
    with_errors = {candidate.owner for candidate in known.candidates(Role.ERROR)}
    reasons = lookalikes.reasons(every, {n: v for n, v in known.inputs().items() if n != _RATIO})
    doubted = [c for c in known.open(Kind.INDEX) if c.title in reasons.keys() - with_errors]
    if doubted:
        choices = [known.offer("leave_out", "ignore", doubted)]
        if possible := [c for c in doubted if min(known.values(c).values()) >= 0]:
            choices.append(known.offer("index.anyway", "indices", possible))
        cause = doubt("index.ask", reasons=[reasons[column.title] for column in doubted])
        yield known.doubt(doubted, cause, *choices)


def _near_copy(known: Known, column: Column) -> Doubt | None:
    """Return the doubt about an index that comes from the same records as another, if it does."""
    indices, efforts = known.having(Role.INDEX), known.having(Role.EFFORT)
    nominal = [c for c in [*indices, *known.open(Kind.INDEX)] if efforts and _is_cpue(c)]
    others = {c.title: (known.values(c), [c]) for c in indices if c not in nominal}
    if column in nominal:
        return None
    if efforts:
        others["CPUE"] = known.inputs()[_RATIO], efforts + nominal
    for title, (series, sources) in others.items():
        if lookalikes.are_twins(column.title, known.values(column), title, series):
            choices = [known.offer("leave_out", "ignore", each) for each in ([column], sources)]
            if headers.says(column.title, words.STANDARDISED):
                choices.reverse()
            both = known.offer(
                "index.both", "indices", [column] if title == "CPUE" else [column, *sources]
            )
            cause = doubt("index.near_copy", title=column.title, other=title)
            return known.doubt([column], cause, *choices, both)
    return None


def _is_cpue(column: Column) -> bool:
    return (column.name or short_name(column.title)) == "cpue"


def index_names(known: Known) -> dict[str, Column]:
    """Return the indices by name: their headers, changed where a tidy table could mistake them."""
    columns, stated = known.having(Role.INDEX), known.config.settings.columns.indices
    short = [c.name or (short_name(c.title) if c.filled else c.title) for c in columns]
    named: dict[str, Column] = {}
    for column, name in zip(columns, short, strict=True):
        if short.count(name) > 1:
            name = column.title
        is_stated = any(matching(each, [column.title]) for each in stated)
        if name == "cpue" and is_stated and known.having(Role.EFFORT):
            name = "cpue_2"  # "cpue" is catch over effort.
        if headers.kind_of(name) in (Kind.YEAR, Kind.CATCH, *EFFORT_KINDS) or name.endswith("_se"):
            name += "_index"
        if named.setdefault(name, column) is not column:
            raise fault(column.place(), "column.same_header")
    return named


def index_titles(known: Known, indices: Mapping[str, Column]) -> dict[str, str]:
    """Return the header of each index by its name, with the one that comes from effort."""
    titles = {"cpue": "cpue"} if known.having(Role.EFFORT) else {}
    return titles | {name: column.title for name, column in indices.items()}


def index_meant(name: str, titles: Mapping[str, str], config: Config, keys: Sequence[str]) -> str:
    """Return the index that a setting names. ``titles`` has each index's header, by its name."""
    names = {title: index for index, title in titles.items()} | {index: index for index in titles}
    meant = {names[title] for title in matching(name, names)}
    if len(meant) != 1:
        raise config.refuse(keys, message("misset.no_index", name=name, hint=nearest(name, titles)))
    return meant.pop()
