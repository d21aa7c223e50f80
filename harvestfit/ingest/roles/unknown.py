"""The columns that are left: skipped if their values follow from a series, and else asked about."""

from collections.abc import Iterator

from harvestfit.errors import Choice
from harvestfit.ingest import headers, words
from harvestfit.ingest.asking import doubt, offer
from harvestfit.ingest.cells import shown, text_of
from harvestfit.ingest.columns import Column
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.roles import evidence, fleets
from harvestfit.ingest.roles.candidate import Findings, Known, Role, quoted, skipped, titles_of


def candidates(known: Known) -> Findings:
    series = {c.title: known.values(c) for c in known.having(Role.INDEX)} | known.inputs()
    for column in known.open():
        for why, follows in (("log", evidence.is_log), ("running", evidence.is_cumulative)):
            if owner := next((t for t in series if follows(known.values(column), series[t])), None):
                yield skipped(column, f"companion.{why}", owner=owner)
                break
    has_index = any(column.filled for column in known.having(Role.INDEX, Role.EFFORT))
    if left := known.open():
        cause = doubt("unknown.ask", titles=quoted(left))
        yield known.doubt(left, cause, *_choices(known, left, has_index))
    # Before settling for catches alone, look for text such as "9.8 kg" that holds numbers.
    for label in () if has_index else known.having(Role.LABEL):
        filled = label.filled
        numeric = [t for t, cell in filled.items() if text_of(cell).lstrip("<>~ ")[:1].isdigit()]
        if 2 * len(numeric) > len(filled) and len(set(filled.values())) > 2:
            cause = doubt("unknown.text", cell=shown(filled[numeric[0]]))
            leave = known.offer("unknown.alone", "ignore", [label])
            at = label.place(numeric[0])
            yield known.doubt([label], cause, offer("unknown.numbers"), leave, at=at)


def _choices(known: Known, columns: list[Column], has_index: bool) -> Iterator[Choice]:
    """Yield each role that fits the columns' headers and values, the likeliest first."""
    possible = [column for column in columns if _could_be_a_series(known, column, has_index)]
    possible.sort(key=lambda column: column.kind is Kind.OTHER)
    catches, efforts, first = known.having(Role.CATCH), known.having(Role.EFFORT), possible[:1]
    leave = known.offer("leave_out" if has_index else "unknown.alone", "ignore", columns)
    if not has_index and any(headers.says(column.title, words.LOG) for column in columns):
        yield offer("unknown.unlog")
    if (
        first
        and [c.kind for c in efforts] == [Kind.DAYS]
        and evidence.is_whole(known.values(*first))
    ):
        product = {"columns": {"effort": titles_of(first + efforts)}}
        yield offer("unknown.boats", product, titles=quoted(first))
    roles = [known.offer("unknown.index", "indices", first)] if first else []
    if len(possible) > 1:
        roles.append(known.offer("unknown.index", "indices", possible))
    if first and not efforts:
        roles.append(known.offer("effort.all", "effort", first))
    parts = [c for c in columns if c.kind is Kind.UNKNOWN and _is_an_amount(known, c)]
    for more in ([parts[:1], parts] if parts[1:] else [parts]) if parts and catches else ():
        added = offer(
            "unknown.catch", {"columns": {"catch": titles_of(catches + more)}}, titles=quoted(more)
        )
        if fleets.are_fleets(titles_of(catches + more)):
            yield added
        else:
            roles.append(added)
    yield from [leave, *roles] if has_index else [*roles, leave]
    for column in [column for column in columns if _could_be_a_covariate(known, column)][:1]:
        yield offer("unknown.covariate", {"covariate": {column.title: {}}}, title=column.title)


def _is_an_amount(known: Known, column: Column) -> bool:
    return min(known.values(column).values(), default=-1) >= 0


def _could_be_a_series(known: Known, column: Column, has_index: bool) -> bool:
    """Say whether a column could be an index or the effort."""
    if column.kind is Kind.OTHER and (has_index or headers.says(column.title, words.NO_ABUNDANCE)):
        return False
    if has_index and headers.says(column.title, words.INDEX):
        return False  # Such as "survey days", which names an index and something else.
    return _is_an_amount(known, column) and not evidence.is_code(known.values(column))


def _could_be_a_covariate(known: Known, column: Column) -> bool:
    is_anomaly = column.kind is Kind.UNKNOWN and min(known.values(column).values(), default=0) < 0
    varies = len(set(known.values(column).values())) > 1
    return varies and (is_anomaly or headers.says(column.title, words.ENVIRONMENT))
