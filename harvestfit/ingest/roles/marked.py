"""A column ``X`` beside a column ``X_se``, which is how the tidy table writes any index."""

from harvestfit.ingest.headers import Kind
from harvestfit.ingest.roles.candidate import Candidate, Findings, Known, Role


def candidates(known: Known) -> Findings:
    by_title = {column.title: column for column in known.columns}
    for column in known.open(Kind.UNKNOWN, Kind.OTHER, Kind.ERROR, Kind.INDEX):
        errors = by_title.get(f"{column.title}_se")
        # An index with real errors may still be a copy of another, so `index` looks at it.
        if errors and not column.spare and not (column.kind is Kind.INDEX and errors.filled):
            yield Candidate(column, Role.INDEX)
    for column in known.open():
        if column.title.endswith("_se") and column.title[:-3] in by_title and not column.spare:
            yield Candidate(column, Role.ERROR, owner=column.title[:-3])
