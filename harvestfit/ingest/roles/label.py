"""Columns that hold no series: those that are empty, and those of text, codes or row numbers."""

import re
import statistics
from itertools import pairwise

from harvestfit.ingest import cells, headers, words
from harvestfit.ingest.cells import text_of
from harvestfit.ingest.columns import Column
from harvestfit.ingest.headers import EFFORT_KINDS, Kind, fold
from harvestfit.ingest.roles.candidate import UNNAMED, Candidate, Findings, Known, Role, skipped
from harvestfit.text import message

_WORD = re.compile(r"[^\W\d]{2}(?!.*\s\d)|[^\W\d]$")
_CODED = (words.ONE_METHOD, words.GROUP, words.UNIT_TITLE)
_MOST_CODES = 3


def candidates(known: Known) -> Findings:
    for column in known.open():
        if not column.filled:
            if column.spare or column.kind not in (Kind.CATCH, Kind.INDEX, Kind.ERROR):
                yield skipped(column, "empty")
        elif column.spare:
            yield skipped(column, "unused")
        elif _numbers_the_rows(column):
            yield skipped(column, "numbering")
        elif is_label(column):
            yield Candidate(column, Role.LABEL, message("reading.labels", title=column.title))


def is_label(column: Column) -> bool:
    """Say whether a column holds text, or a few codes under a header such as ``vessel``."""
    filled = column.filled.values()
    codes = set(filled)
    if any(headers.is_just(column.title, p, words.CODE) for p in _CODED):
        is_short = len(codes) <= _MOST_CODES and all(map(cells.ordinal, codes))
        if is_short or not any(map(cells.is_number, codes)):
            return True
    if column.kind in UNNAMED:
        return 2 * sum(map(cells.is_number, filled)) < len(filled)
    return all(_WORD.match(text_of(cell)) for cell in codes)  # Such as each survey's name.


def _numbers_the_rows(column: Column) -> bool:
    """Say whether a column counts the rows, as R and pandas do, even if some were then removed."""
    is_headed = words.ROW_NUMBER.fullmatch(fold(column.header)) is not None
    if not is_headed and column.kind not in UNNAMED:
        return False
    counts = sorted(
        {n for cell in column.filled.values() if (n := cells.ordinal(cell)) is not None}
    )
    if len(counts) < max(len(column.rows), 2):
        return False
    if counts[0] <= 1 and counts[-1] - counts[0] == len(counts) - 1:
        return True
    steps = [b - a for a, b in pairwise(counts)]
    is_even = statistics.median(steps) <= 2 or len(set(steps)) == 1
    is_first = is_headed and column.at < max(column.table.year_at, 1)
    rises = list(map(cells.ordinal, column.filled.values())) == counts
    kinds = [headers.kind_of(title) for title in column.table.titles]
    has_other = sum(kind in (Kind.INDEX, *EFFORT_KINDS) for kind in kinds) > 1
    return is_first and (column.kind in UNNAMED or is_even or (rises and has_other))
