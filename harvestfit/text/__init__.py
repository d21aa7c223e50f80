"""Sentences in the reader's language.

A stage says what it found as a ``Message``: a key and the values that fill it. The words are in
the language's catalogue, the folder ``en/`` or ``es/``, where the key ``checks.contrast.pass`` is
``pass`` under ``[contrast]`` in ``checks.toml``. A placeholder can name a format:

    {year}    as it is                 {p:%}      a share as a percentage
    {x:n}     three significant digits {p:chance} the same, but never 0% or 100%
    {x:2n}    two of them              {x:.2f}    two decimals
    {n:year|years}   the first word if n is 1, and else the second

A value can itself be a message, or a list, which is joined with commas and "and".
"""

import re
import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any

from harvestfit.text import numbers

LANGUAGES = ("en", "es")


@dataclass(frozen=True)
class Message:
    """Something to say, in no language yet."""

    key: str
    values: dict[str, Any] = field(default_factory=dict)

    def render(self, language: str = "en", wildlife: bool = False) -> str:
        """Return the sentence; with ``wildlife``, in the words for a counted population."""
        templates = wildlife_catalogue(language) if wildlife else catalogue(language)
        return _Filler(language, wildlife).vformat(templates[self.key], (), self.values)

    def __str__(self) -> str:
        return self.render()


def message(key: str, /, **values: Any) -> Message:
    return Message(key, values)


def _flatten(table: dict[str, Any], prefix: str) -> dict[str, str]:
    flat: dict[str, str] = {}
    for name, entry in table.items():
        key = f"{prefix}.{name}"
        flat |= _flatten(entry, key) if isinstance(entry, dict) else {key: entry}
    return flat


@cache
def catalogue(language: str) -> dict[str, str]:
    """Return every template of a language, by key."""
    entries: dict[str, str] = {}
    for file in sorted((Path(__file__).parent / language).glob("*.toml")):
        entries |= _flatten(tomllib.loads(file.read_text(encoding="utf-8")), file.stem)
    return entries


@cache
def wildlife_catalogue(language: str) -> dict[str, str]:
    """Return the same templates with a wildlife manager's words for those of fisheries."""
    glossary = (Path(__file__).parent / "wildlife_words.toml").read_text(encoding="utf-8")
    words = tomllib.loads(glossary)[language]
    words |= {word.capitalize(): other.capitalize() for word, other in words.items()}
    # The name of a placeholder, or of a section of settings, stays as it is.
    pattern = re.compile(rf"(?<![{{\[])\b({'|'.join(sorted(words, key=len, reverse=True))})\b")
    usual = catalogue(language)
    return {
        key: usual.get(f"wildlife.instead.{key}") or pattern.sub(lambda at: words[at[0]], text)
        for key, text in usual.items()
    }


class _Filler(Formatter):
    def __init__(self, language: str, wildlife: bool) -> None:
        self.language, self.wildlife = language, wildlife

    def format_field(self, value: Any, format_spec: str) -> str:
        language = self.language
        if isinstance(value, Message):
            return value.render(language, self.wildlife)
        if isinstance(value, list | tuple):
            items = [self.format_field(item, format_spec) for item in value]
            if len(items) < 2:
                return "".join(items)
            return say(language, "common.and", most=", ".join(items[:-1]), last=items[-1])
        if isinstance(value, str) or not format_spec:
            return str(value)
        if "|" in format_spec:
            return format_spec.split("|")[value != 1]
        if format_spec == "%":
            return numbers.percent(value, language)
        if format_spec == "chance":
            return chance(value, language)
        if format_spec.endswith("n"):
            return numbers.significant(value, language, int(format_spec[:-1] or 3))
        return numbers.localised(format(value, f",{format_spec}"), language)


def say(language: str, key: str, /, **values: Any) -> str:
    """Fill one template. Values are never read as templates, so users' text stays text."""
    return Message(key, values).render(language)


def chance(share: float, language: str = "en") -> str:
    """Write a simulated probability, which can be small or large but is never certain.

    >>> chance(0.0), chance(0.204), chance(1.0, "es")
    ('under 0.1%', '20%', 'más del 99,9\\xa0%')
    """
    if share < 0.001:
        return say(language, "common.under", share=0.001)
    if share > 0.999:
        return say(language, "common.over", share=0.999)
    return numbers.percent(share, language)
