"""The errors that users are expected to meet, and text that is safe to show them."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from harvestfit.text import Message, message, say

# Control characters, line separators, overrides of the direction of text, and stray surrogates.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]+")
_FLAT_SECTIONS = ("columns", "table")
"""The sections whose tables are written in braces, and not as sections of their own."""


def printable(text: str, lines: bool = False) -> str:
    r"""Put a space for whatever could steer a terminal. With ``lines``, line ends stay.

    >>> printable("hake\x1b[2J\n")
    'hake [2J '
    """
    return "\n".join(_UNSAFE.sub(" ", line) for line in (text.split("\n") if lines else [text]))


@dataclass(frozen=True)
class Place:
    """Where a fault is: a file, and as much as is known of the cell or the setting in it.

    ``row`` counts from 1, as an editor does, and ``letter`` is a spreadsheet's name for a column.
    ``column`` is a header. ``setting`` is a path of keys, and ``line`` is where it is written.

    >>> print(Place("hake.csv", row=6, year=2005, column="catch"))
    hake.csv, row 6 (year 2005), "catch"
    >>> Place("hake.toml", line=3, setting=("table", "decimal")).render("es")
    'hake.toml, línea 3: [table] decimal'
    """

    file: str | Message = ""
    sheet: str | None = None
    row: int | None = None
    letter: str | None = None
    year: int | None = None
    column: str | None = None
    line: int | None = None
    setting: tuple[str, ...] = ()
    is_section: bool = False

    def render(self, language: str = "en") -> str:
        text = say(language, "common.as_is", text=self.file)
        for part in ("sheet", "row", "letter", "line", "year", "column"):
            if (value := getattr(self, part)) is not None:
                text = say(language, f"errors.place.{part}", within=text, value=value)
        if not self.setting:
            return text
        *section, key = (*self.setting, "") if self.is_section else self.setting
        return f"{text}: " + (f"[{'.'.join(section)}] {key}".strip() if section else key)

    def __str__(self) -> str:
        return self.render()


class InputError(ValueError):
    """Bad input: its ``cause`` with the fix, and its ``place``.

    ``others`` are further faults that were found with it. As a string it is in ``language``.
    """

    language = "en"

    def __init__(
        self,
        cause: str | Message = "",
        place: Place | None = None,
        others: Sequence["InputError"] = (),
    ) -> None:
        super().__init__(cause)
        self.cause, self.place, self.others = cause, place, tuple(others)

    def stated(self, language: str = "en") -> str:
        """Return the place and the cause, in one line for each fault."""
        place = f"{self.place.render(language)}: " if self.place else ""
        own = printable(place + say(language, "common.as_is", text=self.cause), lines=True)
        return "\n".join([own, *(other.stated(language) for other in self.others)])

    def render(self, language: str = "en") -> str:
        """Return all that a terminal shows."""
        return self.stated(language)

    def __str__(self) -> str:
        return self.render(self.language)


@dataclass(frozen=True)
class Choice:
    """One answer to a question: a ``label`` that names no setting, and the settings that give it.

    With no ``settings``, the label says what to mend in the file. If ``typed`` is a path of keys,
    the user must give that setting's value, and ``settings`` holds only an example of it.
    """

    label: Message
    settings: Mapping[str, Any] = field(default_factory=dict)
    typed: tuple[str, ...] = ()

    @property
    def is_mend(self) -> bool:
        return not self.settings

    def applied_to(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        """Return the settings with this answer in them. A list is replaced, and ``None`` removes.

        >>> Choice(message("common.as_is"), {"table": {"sheet": None}}).applied_to({"seed": 1})
        {'seed': 1, 'table': {}}
        """
        return _merged(settings, self.settings)

    def render(self, language: str, home: str | Message) -> str:
        """Return the label, and what to write in the settings file ``home``."""
        if self.is_mend:
            return say(language, "errors.choice.mend", label=self.label)
        key = "errors.choice.typed" if self.typed else "errors.choice.settings"
        return say(language, key, label=self.label, edits=list(_edits(self.settings)), home=home)


class Question(InputError):
    """A doubt that only the user can settle, with its ``choices``, the likeliest first."""

    def __init__(
        self,
        cause: str | Message = "",
        place: Place | None = None,
        choices: Sequence[Choice] = (),
        home: str | Message = message("errors.the_settings"),  # noqa: B008 (It is frozen.)
    ) -> None:
        super().__init__(cause, place)
        self.choices, self.home = tuple(choices), home

    def render(self, language: str = "en") -> str:
        lines = [printable(choice.render(language, self.home)) for choice in self.choices]
        return "\n  - ".join([self.stated(language), *lines])


def _merged(under: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    merged = {
        key: _merged(under.get(key, {}), item) if isinstance(item, Mapping) else item
        for key, item in over.items()
    }
    return {key: item for key, item in {**under, **merged}.items() if item is not None}


def _edits(settings: Mapping[str, Any], path: tuple[str, ...] = ()) -> Iterator[Message]:
    """Yield each edit of a settings file that would put these settings in it."""
    section = ".".join(map(_toml_key, path))
    if not settings:
        yield message("errors.edit.add", section=section)
    for name, item in settings.items():
        if isinstance(item, Mapping) and section not in _FLAT_SECTIONS:
            yield from _edits(item, (*path, name))
        elif item is None:
            yield message("errors.edit.remove", key=name, section=section)
        else:
            key = "errors.edit.set" if path else "errors.edit.set_at_top"
            yield message(key, key=_toml_key(name), value=as_toml(item), section=section)


def _toml_key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else as_toml(name)


def as_toml(item: Any) -> str:
    """Return a setting's value as it is written on one line.

    >>> print(as_toml({"a b": [1, "x"], "on": True}))
    { "a b" = [1, "x"], on = true }
    """
    if isinstance(item, Mapping):
        return "{ " + ", ".join(f"{_toml_key(k)} = {as_toml(v)}" for k, v in item.items()) + " }"
    if isinstance(item, list | tuple):
        return "[" + ", ".join(map(as_toml, item)) + "]"
    return json.dumps(item, ensure_ascii=False) if isinstance(item, str) else str(item).lower()
