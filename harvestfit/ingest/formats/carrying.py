"""What the formats share: their errors, and carrying a tool's options over as settings."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from harvestfit.errors import Choice, InputError, Place
from harvestfit.ingest.columns import Column
from harvestfit.ingest.config import Config
from harvestfit.ingest.record import Record, read_record
from harvestfit.text import Message, message


def said(key: str, /, **values: Any) -> Message:
    """Return a note or a question, worded in ``formats.toml``."""
    return message(f"formats.{key}", **values)


def fault(place: Place, key: str, /, **values: Any) -> InputError:
    """Return an error that only a change to the file can mend."""
    return InputError(said(key, **values), place)


def taking(key: str, role: str, titles: Sequence[str]) -> Choice:
    """Return the choice that lists these columns in one role under ``[columns]``."""
    return Choice(said(key, titles=list(titles)), {"columns": {role: list(titles)}})


def record_with(
    carried: Mapping[str, Any],
    columns: list[Column],
    config: Config,
    notes: list[Message],
    caveats: Iterable[str] = (),
) -> Record:
    """Return the columns' record, with the ``carried`` settings under those that were given.

    ``caveats`` are keys of ``caveats.toml``: findings that bear on the answer. As settings they
    outlive ``add``, and reach the report's first screen.
    """
    config = config.carrying(carried)
    if found := [caveat for caveat in caveats if caveat not in config.settings.caveats]:
        config = config.holding(config.given() | {"caveats": [*found, *config.settings.caveats]})
    return read_record(columns, config, notes)
