"""Numbers that are written on another scale: percentages, and errors in their index's unit."""

import statistics
from dataclasses import replace

from harvestfit.ingest import cells, headers, limits, words
from harvestfit.ingest.asking import doubt, offer
from harvestfit.ingest.columns import Column, Values, matching, read_numbers
from harvestfit.ingest.config import Config
from harvestfit.ingest.roles.candidate import assigning
from harvestfit.text import Message, message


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
    is_relative = has_percents or headers.says(column.title, words.RELATIVE_ERROR)
    says_percent = "%" in column.title and not column.title.endswith("_se")
    # No survey has a CV over 2 in most years, so those are percentages too.
    says_cv = headers.says(column.title, words.CV) and limits.LOG_SE < typical < 100
    if not has_percents and ((says_percent and largest >= 1) or says_cv):
        values = {time: value / 100 for time, value in values.items()}
        notes.append(message("reading.percent", title=column.title))
    elif (
        not (is_relative or says_percent)
        and largest > limits.LOG_SE
        and 0.01 < statistics.median(shares) <= max(shares) < 1
    ):
        values = relative
        notes.append(message("reading.relative", title=column.title))
    if over := [time for time in used if values.get(time, 0) > limits.LOG_SE]:
        stated = config.settings.columns
        leave = assigning(stated, ignore=[column.title])
        if names := [name for name, title in stated.se.items() if matching(title, [column.title])]:
            leave["columns"]["se"] = dict.fromkeys(names)
        cause = doubt("error.scale", value=f"{values[over[0]]:g}", limit=f"{limits.LOG_SE:g}")
        choices = offer("error.divide"), offer("error.drop", leave)
        raise config.ask(cause, column.place(over[0]), *choices)
    return values
