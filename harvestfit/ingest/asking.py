"""The parts that the reader's errors and questions are made of."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from harvestfit.errors import Choice, InputError, Place
from harvestfit.text import Message, message


def fault(place: Place, key: str, /, **values: Any) -> InputError:
    """Return an error that only a change to the file can mend, worded in ``faults.toml``."""
    return InputError(message(f"faults.{key}", **values), place)


def doubt(key: str, /, **values: Any) -> Message:
    """Return what a question asks, worded in ``questions.toml``."""
    return message(f"questions.{key}", **values)


def offer(key: str, settings: Mapping[str, Any] | None = None, /, **values: Any) -> Choice:
    """Return a choice, worded in ``questions.toml``. With no settings, it is a mend in the file."""
    return Choice(message(f"questions.{key}", **values), settings or {})


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Have any error about the input print in a language."""
    try:
        yield
    except InputError as error:
        error.language = language
        raise
