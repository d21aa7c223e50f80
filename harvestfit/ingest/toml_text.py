"""Writing TOML in which any text stays text, and editing it with its comments kept."""

import re
import tomllib
from collections.abc import Collection, Iterator, Mapping, MutableMapping
from typing import Any

from harvestfit.settings.layers import is_section

parsed = tomllib.loads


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
    return [f"{key(str(name))} = {value(item)}" for name, item in table.items()]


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


def edited(text: str, changes: Mapping[str, Any]) -> str:
    """Return TOML with these changes and all else as it was. ``None`` removes a key.

    >>> print(edited("[risk]  # agreed\\ncollapse = 0.2\\n", {"risk": {"collapse": 0.1}}), end="")
    [risk]  # agreed
    collapse = 0.1
    """
    import tomlkit

    document = tomlkit.parse(text)
    _edit(document, changes)
    return document.as_string()


def _edit(table: MutableMapping[str, Any], changes: Mapping[str, Any]) -> None:
    import tomlkit
    from tomlkit.items import InlineTable

    for name, item in ((str(name), item) for name, item in changes.items()):
        if item is None:
            table.pop(name, None)
        elif is_section(item) and isinstance(table.get(name), MutableMapping):
            _edit(table[name], item)
        elif is_section(item):
            inner = tomlkit.inline_table() if isinstance(table, InlineTable) else tomlkit.table()
            _edit(inner, item)
            if inner:
                table[name] = inner
        elif table.get(name) != parsed(f"x = {value(item)}")["x"]:
            table[name] = tomlkit.value(value(item))
