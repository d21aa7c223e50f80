"""Writing TOML in which any text stays text."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any


def _quoted(text: str) -> str:
    def escaped(letter: str) -> str:
        if letter in '"\\':
            return "\\" + letter
        if "\ud800" <= letter <= "\udfff":  # A byte of a file name that is in no encoding.
            return "\ufffd"
        return letter if letter.isprintable() else f"\\U{ord(letter):08x}"

    return '"' + "".join(map(escaped, text)) + '"'


def key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _quoted(name)


def value(item: Any) -> str:
    r"""Write one value.

    >>> print(value({"range": (0.2, 0.8), "a b": 'say "hi"', "on": True}))
    { range = [0.2, 0.8], "a b" = "say \"hi\"", on = true }
    """
    if isinstance(item, str):
        return _quoted(item)
    if isinstance(item, Mapping):
        return "{ " + ", ".join(_pairs(item)) + " }"
    if isinstance(item, list | tuple):
        return "[" + ", ".join(map(value, item)) + "]"
    return str(item).lower()


def comment(text: str) -> str:
    return "# " + "".join(letter if letter.isprintable() else " " for letter in text)


def _pairs(table: Mapping[str, Any]) -> list[str]:
    return [f"{key(name)} = {value(item)}" for name, item in table.items()]


def sections(
    settings: Mapping[str, Any], named: Collection[str]
) -> Iterator[tuple[str, list[str]]]:
    """Yield each section's name and lines, beginning with the keys that are in none.

    Those that are ``named`` are written once for each name in them.
    """
    yield "", _pairs({name: item for name, item in settings.items() if not isinstance(item, dict)})
    for name, table in settings.items():
        if name in named:
            yield from ((f"{name}.{key(each)}", _pairs(table[each])) for each in table)
        elif isinstance(table, dict):
            yield name, _pairs(table)
