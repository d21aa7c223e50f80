"""Saying what is wrong with a setting, where it is written, and what was probably meant."""

import difflib
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, get_args, get_origin

from pydantic import BaseModel, ValidationError

from harvestfit.errors import InputError, as_toml
from harvestfit.settings import Settings
from harvestfit.text import Message, catalogue, message

NAMED_SECTIONS = [
    name for name, known in Settings.model_fields.items() if get_origin(known.annotation) is dict
]
"""The sections that are written once for each name, as ``[index.survey]`` is."""

_SYNONYMS = {"moderate": "medium", "schaefer": "logistic", "spanish": "es", "english": "en"}
_FORM = re.compile(
    r"(function-[a-z]+|tuple|literal|constrained-[a-z]+)?\[.*\]|constrained-[a-z]+|float"
)
"""How pydantic names each form of a setting that has several."""


def nearest(word: str, choices: Iterable[str]) -> Message:
    """Return a hint that names the choice most like a word, and lists them all.

    >>> print(nearest("Lwo", ["low", "high"]))
    Did you mean "low"? The choices are: low, high.
    """
    folded = {choice.casefold(): choice for choice in choices}
    wanted = _SYNONYMS.get(word.casefold(), word.casefold())
    close = difflib.get_close_matches(wanted[:100], folded, n=1, cutoff=0.5)
    listed = ", ".join(list(folded.values())[:30])
    if close:
        return message("misset.hint.nearest", name=folded[close[0]], choices=listed)
    return message("misset.hint.choices" if folded else "misset.hint.none", choices=listed)


def is_section(keys: Sequence[str]) -> bool:
    """Say whether the keys name a whole section, and not one setting."""
    if keys[0] in NAMED_SECTIONS:
        return len(keys) <= 2
    return len(keys) == 1 and _section_at(keys) is not None


def line_of(keys: Sequence[str], text: str) -> int | None:
    """Find the line that holds the most of a key's path."""
    section: list[str] = []
    best, depth = None, 0
    for number, line in enumerate(text.split("\n"), 1):
        match = re.match(r"\s*(\[)?([^#=\]]+)[=\]]", line[:500])
        if match is None:
            continue
        path = [part.strip(" \t\"'") for part in match[2].split(".")]
        if match[1]:
            section = path
        else:
            path = section + path
        shared = min(len(path), len(keys))
        if shared > depth and path[:shared] == list(keys[:shared]):
            best, depth = number, shared
    return best


def _section_in(annotation: Any) -> type[BaseModel] | None:
    if get_origin(annotation) is None and isinstance(annotation, type):
        return annotation if issubclass(annotation, BaseModel) else None
    return next(filter(None, map(_section_in, get_args(annotation))), None)


def _section_at(keys: Sequence[str]) -> type[BaseModel] | None:
    section: type[BaseModel] | None = Settings
    for name in [keys[0], *keys[2:]] if keys and keys[0] in NAMED_SECTIONS else keys:
        known = section.model_fields.get(name) if section else None
        section = _section_in(known.annotation) if known else None
    return section


def _unknown(keys: Sequence[str]) -> Message:
    """Return where a misplaced key belongs, or which key is nearest."""
    for name in ("", *Settings.model_fields):
        section = _section_at([name] if name else [])
        if section is not None and keys[-1] in section.model_fields:
            header = f"[{name}.NAME]" if name in NAMED_SECTIONS else f"[{name}]"
            return message("misset.move_under" if name else "misset.move_up", section=header)
    section = _section_at(keys[:-1]) or Settings
    return message("misset.unknown", hint=nearest(keys[-1], section.model_fields))


def _cause(problem: Mapping[str, Any], keys: Sequence[str]) -> str | Message:
    """Return one of pydantic's problems in our own words, which go by its type."""
    kind, given, context = problem["type"], as_toml(problem["input"])[:60], problem.get("ctx", {})
    if kind == "extra_forbidden":
        return _unknown(keys)
    if kind == "literal_error":
        hint = nearest(str(problem["input"]), re.findall(r"'([^']*)'", context["expected"]))
        return message("misset.word", given=given, hint=hint)
    if kind == "value_error":
        error = context["error"]
        return error.cause if isinstance(error, InputError) else f"{error}."
    if keys[0] in NAMED_SECTIONS and len(keys) == 2 and kind != "missing":
        example = "cpue" if keys[0] == "index" else "NAME"
        return message("misset.unnamed", section=f"[{keys[0]}.{example}]")
    if kind == "model_type" and keys[0] in ("priors", "index") and len(keys) > 1:
        return message("misset.prior")
    key = f"misset.must.{kind}" if f"misset.must.{kind}" in catalogue("en") else "misset.must.other"
    limits = {name: f"{x:g}" for name, x in context.items() if isinstance(x, int | float)}
    return message(key, given=given, name=keys[-1], **limits)


def causes_of(error: ValidationError) -> dict[tuple[str, ...], str | Message]:
    """Return what is wrong with each setting, by its keys."""
    causes: dict[tuple[str, ...], str | Message] = {}
    for problem in error.errors()[:20]:
        path = [part for part in problem["loc"] if isinstance(part, str)]
        forms = [part for part in path if _FORM.fullmatch(part)]
        keys = tuple(part for part in path if part not in forms) or ("settings",)
        # Of a setting that takes a number or a prior, pydantic reports on both forms. Only the
        # form that was written matters.
        is_number_form = any("float" in form for form in forms)
        if (is_number_form and isinstance(problem["input"], dict)) or (
            forms and problem["type"] == "model_type"
        ):
            continue
        causes.setdefault(keys, _cause(problem, keys))
    return causes
