"""Messages in JSON, so that stored results can be worded again in another language.

A stored sentence ``x`` has its message beside it, as ``x_message``. A list has ``x_messages``.
"""

import math
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from harvestfit.text import Message


def to_json(value: Any) -> Any:
    """Return a message, or one of its values, as strict JSON can hold it.

    >>> to_json(Message("common.under", {"share": math.inf}))
    {'key': 'common.under', 'values': {'share': {'number': 'inf'}}}
    """
    if isinstance(value, Message):
        return {"key": value.key, "values": {k: to_json(v) for k, v in value.values.items()}}
    if isinstance(value, list | tuple):
        return [to_json(item) for item in value]
    if isinstance(value, float):
        return float(f"{value:.10g}") if math.isfinite(value) else {"number": str(value)}
    return to_json(value.tolist()) if hasattr(value, "tolist") else value


def from_json(value: Any) -> Any:
    """Undo ``to_json``."""
    if isinstance(value, list):
        return [from_json(item) for item in value]
    if not isinstance(value, dict):
        return value
    if "number" in value:
        return float(value["number"])
    return Message(value["key"], {k: from_json(v) for k, v in value["values"].items()})


def worded(
    name: str, said: Message | Iterable[Message], language: str, wildlife: bool = False
) -> dict[str, Any]:
    """Return the keys that store a sentence, or a list of them, and the messages behind it."""
    if isinstance(said, Message):
        return {name: said.render(language, wildlife), f"{name}_message": to_json(said)}
    said = list(said)
    return {
        name: [each.render(language, wildlife) for each in said],
        f"{name}_messages": to_json(said),
    }


def reworded(stored: Any, language: str, wildlife: bool = False) -> Any:
    """Return a copy in a language. A sentence stays as it is if its message is not known.

    The summary of a counted population is put in a wildlife manager's words.
    """
    if isinstance(stored, list):
        return [reworded(item, language, wildlife) for item in stored]
    if not isinstance(stored, dict):
        return stored
    wildlife = wildlife or bool(stored.get("wildlife"))
    copy = {key: reworded(value, language, wildlife) for key, value in stored.items()}
    for key, value in stored.items():
        name, _, suffix = key.rpartition("_")
        if suffix in ("message", "messages") and name in stored and value:
            with suppress(KeyError, TypeError, ValueError):
                copy |= worded(name, from_json(value), language, wildlife)
    return copy
