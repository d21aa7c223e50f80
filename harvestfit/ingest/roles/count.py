"""Counts of a wild population, which lead to the preset for counted animals or to a question."""

from typing import Any

from harvestfit.ingest import headers, words
from harvestfit.ingest.asking import doubt, offer
from harvestfit.ingest.columns import Column, matching, short_name
from harvestfit.ingest.headers import EFFORT_KINDS, Kind
from harvestfit.ingest.roles.candidate import Candidate, Findings, Known, Role, quoted
from harvestfit.text import message

_PRESET = {"model": {"preset": "wildlife"}}


def candidates(known: Known) -> Findings:
    settings = known.config.settings
    unstated = [c for c in known.open(Kind.UNKNOWN) if _is_count(c, known) and known.values(c)]
    catches = known.open(Kind.CATCH) + known.having(Role.CATCH)
    is_hunted = any(headers.says(column.title, words.BAG) for column in catches)
    states_preset = "preset" in settings.model.model_fields_set
    if settings.is_wildlife or (is_hunted and not states_preset):
        stated = [column for column in known.having(Role.INDEX) if _is_count(column, known)]
        for column in unstated + stated if settings.is_wildlife else unstated:
            note = message("reading.counted", title=column.title)
            yield Candidate(column, Role.INDEX, note, implies=_implied(column, known))
        return
    # Beside another index, "count" is more likely the size of a sample.
    has_other = known.open(Kind.INDEX, *EFFORT_KINDS) or known.having(Role.INDEX, Role.EFFORT)
    if unstated and not has_other and not states_preset:
        wild = offer("count.wild", _PRESET)
        fished = known.offer("count.fished", "indices", unstated)
        leave = known.offer("leave_out", "ignore", unstated)
        yield known.doubt(
            unstated, doubt("count.ask", titles=quoted(unstated)), wild, fished, leave
        )


def _is_count(column: Column, known: Known) -> bool:
    is_plain = column.kind is Kind.UNKNOWN and not headers.says(column.title, words.CATCH)
    return (is_plain and headers.says(column.title, words.CENSUS)) or "seen" in _own(column, known)


def _own(column: Column, known: Known) -> dict[str, Any]:
    """Return what the settings state of a column's index."""
    sections = known.config.given().get("index", {})
    return next((own for name, own in sections.items() if matching(name, [column.title])), {})


def _implied(column: Column, known: Known) -> dict[str, Any]:
    is_scaled = _own(column, known).keys() & {"absolute", "q", "seen"}
    return _PRESET | {"index": {} if is_scaled else {short_name(column.title): {"absolute": True}}}
