"""Which columns are the standard errors of which index."""

from harvestfit.ingest import headers, words
from harvestfit.ingest.asking import doubt, offer
from harvestfit.ingest.columns import Column, matching
from harvestfit.ingest.headers import Kind, fold
from harvestfit.ingest.roles.candidate import Candidate, Findings, Known, Role, skipped
from harvestfit.ingest.roles.index import index_names, index_titles

_MOST_OFFERED = 6


def candidates(known: Known) -> Findings:
    indices, has_effort = index_names(known), bool(known.having(Role.EFFORT))
    titles, stated = index_titles(known, indices), known.config.settings.columns
    # An error on the log scale is preferred to one in the index's own unit.
    columns = sorted(known.open(Kind.ERROR), key=lambda c: not _says_relative(c))
    columns += [c.column for c in known.candidates(Role.ERROR) if c.owner not in stated.se]
    owned: dict[str, Column] = {}
    for column in columns:
        subject = known.decided[column].owner if column in known.decided else column.error_of
        owners = _owners(column, subject, indices, has_effort)
        left = [c.title for c in known.having(Role.IGNORED, Role.SKIPPED, Role.CATCH, Role.OPEN)]
        gone = [] if owners else matching(subject or headers.error_subject(column.title), left)
        if not column.filled:
            yield Candidate(column, Role.SKIPPED)
        elif gone:
            yield skipped(column, "companion.spread", owner=gone[0])
        elif len(owners) == 1 and owned.setdefault(owners[0], column) is column:
            yield Candidate(column, Role.ERROR, owner=titles[owners[0]])
        elif len(owners) == 1 and _says_relative(owned[owners[0]]) and not _says_relative(column):
            yield skipped(column, "companion.spread", owner=titles[owners[0]])
        else:
            free = [name for name in titles if name not in owned][:_MOST_OFFERED]
            yield known.doubt(
                [column],
                doubt("error.whose", title=column.title),
                known.offer("leave_out", "ignore", [column]),
                *(offer("error.of", {"columns": {"se": {n: column.title}}}, index=n) for n in free),
                known.offer("unknown.index", "indices", [column]),
            )


def _owners(
    column: Column, subject: str | None, indices: dict[str, Column], has_effort: bool
) -> list[str]:
    """Return the indices that an error may be of: the one that it names, or that on its left."""
    if subject is not None:
        owners = [name for name, index in indices.items() if index.title == subject]
        return owners or ["cpue"] * (has_effort and subject == "cpue")
    subject = headers.error_subject(column.title)
    owners = [name for name in indices if fold(name) == subject] or [
        name
        for name, index in indices.items()
        if index.at == column.at - 1
        and index.table is column.table
        and set(subject.split()) <= set(fold(index.title).split())
    ]
    if has_effort:
        return owners or ["cpue"] * (subject == "cpue")
    return owners or [n for n, c in indices.items() if not subject and c.table is column.table]


def _says_relative(column: Column) -> bool:
    return headers.says(column.title, words.RELATIVE_ERROR)
