"""Which columns are the standard errors of which index, and on what scale they are."""

import statistics
from dataclasses import replace

from harvestfit.ingest import cells, headers, limits, words
from harvestfit.ingest.asking import doubt, offer
from harvestfit.ingest.columns import Column, Values, matching, read_numbers
from harvestfit.ingest.config import Config
from harvestfit.ingest.headers import Kind, fold
from harvestfit.ingest.roles.candidate import Candidate, Findings, Known, Role, assigning, skipped
from harvestfit.ingest.roles.index import index_names
from harvestfit.text import Message, message

_MOST_OFFERED = 6


def candidates(known: Known) -> Findings:
    indices, has_effort = index_names(known), bool(known.having(Role.EFFORT))
    titles = {"cpue": "cpue"} if has_effort else {}
    titles |= {name: column.title for name, column in indices.items()}
    stated = known.config.settings.columns
    # An error on the log scale is preferred to one in the index's own unit.
    columns = sorted(known.open(Kind.ERROR), key=lambda c: not _says_relative(c))
    columns += [c.column for c in known.candidates(Role.ERROR) if c.owner not in stated.se]
    owned: dict[str, Column] = {}
    for column in columns:
        subject = known.decided[column].owner if column in known.decided else column.error_of
        owners = _owners(column, subject, indices, has_effort)
        left = [c.title for c in known.having(Role.IGNORED, Role.SKIPPED, Role.CATCH, Role.OPEN)]
        if not column.filled:
            yield Candidate(column, Role.SKIPPED)
        elif not owners and (
            gone := matching(subject or headers.error_subject(column.title), left)
        ):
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


def with_percents(column: Column, config: Config, notes: list[Message]) -> tuple[Values, bool]:
    """Return the numbers, with ``20%`` as 0.2, and whether any was shown as a percentage."""
    signed = {t for t, cell in column.filled.items() if cells.text_of(cell).endswith("%")}
    if signed:
        bare = {t: str(c).rstrip("% ") if t in signed else c for t, c in column.filled.items()}
        column = replace(column, computed=bare)
        notes.append(message("reading.percent", title=column.title))
    values = read_numbers(column, config, notes)
    is_shown = any(isinstance(cell, cells.Percentage) for cell in column.filled.values())
    return {t: v / 100 if t in signed else v for t, v in values.items()}, bool(signed) or is_shown


def log_errors(column: Column, index: Values, config: Config, notes: list[Message]) -> Values:
    """Return standard errors on the log scale, from those, percentages or the index's own unit."""
    values, has_percents = with_percents(column, config, notes)
    used = {t: value for t, value in values.items() if config.settings.table.includes(int(t))}
    largest, typical = max(used.values(), default=0), statistics.median(used.values() or [0])
    relative = {time: value / index[time] for time, value in values.items() if index.get(time)}
    shares = list(relative.values()) or [0.0]
    says_percent = "%" in column.title and not column.title.endswith("_se")
    # No survey has a CV over 2 in most years, so those are percentages too.
    says_cv = headers.says(column.title, words.CV) and limits.LOG_SE < typical < 100
    if not has_percents and ((says_percent and largest >= 1) or says_cv):
        values = {time: value / 100 for time, value in values.items()}
        notes.append(message("reading.percent", title=column.title))
    elif (
        not (has_percents or says_percent or _says_relative(column))
        and largest > limits.LOG_SE
        and 0.01 < statistics.median(shares) <= max(shares) < 1
    ):
        values = relative
        notes.append(message("reading.relative", title=column.title))
    for time in (time for time in used if values.get(time, 0) > limits.LOG_SE):
        leave = assigning(config.settings.columns, ignore=[column.title])
        for name in (
            n for n, t in config.settings.columns.se.items() if matching(t, [column.title])
        ):
            leave["columns"]["se"] = {name: None}
        cause = doubt("error.scale", value=f"{values[time]:g}", limit=f"{limits.LOG_SE:g}")
        raise config.ask(
            cause, column.place(time), offer("error.divide"), offer("error.drop", leave)
        )
    return values
