"""Loading settings, and saying what is wrong with them and where."""

import difflib
import hashlib
import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any, get_args, get_origin

from pydantic import BaseModel, ValidationError

from harvestfit.errors import InputError, printable
from harvestfit.ingest import limits, toml_text
from harvestfit.ingest.disk import guess_encoding, read_bytes
from harvestfit.settings import Settings

GivenSettings = str | PathLike[str] | Mapping[str, Any] | Settings | None

NAMED_SECTIONS = [
    name for name, known in Settings.model_fields.items() if get_origin(known.annotation) is dict
]
"""The sections that are written once for each name, as ``[index.survey]`` is."""

_SYNONYMS = {"moderate": "medium", "schaefer": "logistic", "spanish": "es", "english": "en"}
_EXPECTED = {
    "float_type": "a number, with a decimal point and no quotes",
    "int_type": "a whole number, with no quotes",
    "string_type": "text in quotes",
    "bool_type": "true or false",
    "tuple_type": "a list in [brackets]",
    "model_type": "a table of settings, as a [section] or in {braces}",
    "dict_type": "a table of settings, as a [section] or in {braces}",
}


@dataclass(frozen=True)
class Config:
    """Settings, with the place where they are written, or would be."""

    settings: Settings = field(default_factory=Settings)
    home: str = "the settings"
    text: str = ""
    inputs: dict[str, str] = field(default_factory=dict)

    def advise(self, section: str, **values: Any) -> str:
        """Word the change of settings that mends an error.

        >>> Config(home="hake.toml").advise("table", decimal=",")
        'set decimal = "," under [table] in hake.toml'
        """
        pairs = " and ".join(f"{name} = {toml_text.value(item)}" for name, item in values.items())
        return f"set {pairs} under [{section}] in {self.home}"

    def advise_adding(self, role: str, *titles: str) -> str:
        """Word the addition of columns to a list under ``[columns]``."""
        return self.advise("columns", **{role: [*getattr(self.settings.columns, role), *titles]})

    def refuse(self, keys: Sequence[str], cause: str) -> InputError:
        """Return the error for one setting."""
        line = _line_of(keys, self.text)
        place = f"{self.home}, line {line}" if line else self.home
        return InputError(f"{place}: {_spelled(keys)}: {cause}")

    def given(self) -> dict[str, Any]:
        """Return the settings that were stated, without the defaults."""
        return self.settings.model_dump(exclude_unset=True, exclude_none=True)

    def added_by(self, read: Settings) -> dict[str, Any]:
        """Return what reading a table added to these settings, and each index under its name."""
        stated = {key: item for key, item in self.given().items() if key != "index"}
        return _without(replace(self, settings=read).given(), stated)

    def with_added(self, added: Mapping[str, Any]) -> "Config":
        """Return these settings as reading the table would leave them, given what it added."""
        return self.holding(overlaid(added, self.given() | {"index": {}}))

    def holding(self, stated: Mapping[str, Any]) -> "Config":
        """Return this config with other settings, once they are found valid."""
        for section in NAMED_SECTIONS:
            names = stated.get(section) if isinstance(stated.get(section), Mapping) else None
            for name in (name for name in names or () if printable(str(name)) != name):
                cause = "this name is not plain text. Remove its control characters."
                raise self.refuse([section, str(name)], cause)
        try:
            return replace(self, settings=Settings.model_validate(stated))
        except ValidationError as error:
            raise InputError("\n".join(_explanations(error, self))) from None


def load_config(given: GivenSettings, tables: Sequence[Path] = ()) -> Config:
    """Load the given settings, or else those beside the first of the tables that has any."""
    if isinstance(given, Settings):
        return Config(given)
    if isinstance(given, Mapping):
        return Config().holding(_plain(given))
    if isinstance(given, str | PathLike):
        return _from_file(Path(given))
    if given is not None:
        raise InputError(f"The settings must be a path or a dict, not {type(given).__name__}.")
    beside = [table.parent / f"{table.stem}.toml" for table in tables]
    for path in beside:
        if path.is_file() or path.is_symlink():
            return _from_file(path)
    return Config(home=f"a new file {beside[0]}") if beside else Config()


def _plain(given: Any) -> Any:
    """Turn the numbers and arrays of NumPy and pandas into Python's own, at any depth."""
    if isinstance(given, Mapping):
        return {name: _plain(item) for name, item in given.items()}
    given = given.tolist() if hasattr(given, "tolist") else given
    return [_plain(item) for item in given] if isinstance(given, list | tuple | range) else given


def _without(settings: dict[str, Any], stated: dict[str, Any]) -> dict[str, Any]:
    """Remove the keys that were stated, section by section."""
    rest = {key: item for key, item in settings.items() if key not in stated}
    for name in settings.keys() & stated.keys():
        if isinstance(settings[name], dict):
            rest[name] = {k: item for k, item in settings[name].items() if k not in stated[name]}
    return {key: item for key, item in rest.items() if item != {}}


def overlaid(under: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    """Merge settings section by section. A prior is replaced whole."""
    merged = {**under, **over}
    for key in under.keys() & over.keys():
        if (
            isinstance(under[key], dict)
            and isinstance(over[key], dict)
            and "range" not in under[key]
        ):
            merged[key] = overlaid(under[key], over[key])
    return merged


def _from_file(path: Path) -> Config:
    content = read_bytes(path, limits.SETTINGS_BYTES)
    try:
        text = content.decode(guess_encoding(content)).lstrip("\ufeff")
        text = re.sub(r"\r\n?", "\n", text)
        stated = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path}: this is not valid TOML: {error}. Write one key = value a line, text in "
            '"straight quotes", numbers with a decimal point, and each [section] and key once.'
        ) from None
    inputs = {path.name: hashlib.sha256(content).hexdigest()}
    return Config(home=str(path), text=text, inputs=inputs).holding(stated)


def nearest(word: str, choices: Iterable[str]) -> str:
    """Suggest the choice most like a word, and list them all.

    >>> nearest("Lwo", ["low", "high"])
    'Did you mean "low"? The choices are: low, high.'
    """
    folded = {choice.casefold(): choice for choice in choices}
    wanted = _SYNONYMS.get(word.casefold(), word.casefold())
    close = difflib.get_close_matches(wanted[:100], folded, n=1, cutoff=0.5)
    guess = f'Did you mean "{folded[close[0]]}"? ' if close else ""
    return f"{guess}The choices are: {', '.join(list(folded.values())[:30])}."


def _spelled(keys: Sequence[str]) -> str:
    if len(keys) == 1 or (len(keys) == 2 and keys[0] in NAMED_SECTIONS):
        is_section = keys[0] in NAMED_SECTIONS or _section_at(keys) is not None
        return f"[{'.'.join(keys)}]" if is_section else keys[0]
    return f"[{'.'.join(keys[:-1])}] {keys[-1]}"


def _line_of(keys: Sequence[str], text: str) -> int | None:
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


def _unknown(keys: Sequence[str]) -> str:
    """Say where a misplaced key belongs, or which key is nearest."""
    for name in ("", *Settings.model_fields):
        section = _section_at([name] if name else [])
        if section is not None and keys[-1] in section.model_fields:
            header = f"[{name}.NAME]" if name in NAMED_SECTIONS else f"[{name}]"
            where = f"under {header}" if name else "to the top, above the first [section]"
            return f"this setting is in the wrong place. Move it {where}."
    section = _section_at(keys[:-1]) or Settings
    return f"there is no such setting. {nearest(keys[-1], section.model_fields)}"


def _cause(problem: Mapping[str, Any], keys: Sequence[str]) -> str:
    kind, given = problem["type"], toml_text.value(problem["input"])[:60]
    if kind == "extra_forbidden":
        return _unknown(keys)
    if kind == "literal_error":
        choices = re.findall(r"'([^']*)'", problem["ctx"]["expected"])
        return f"{given} is not a valid word. {nearest(str(problem['input']), choices)}"
    if kind == "missing":
        return "a value is missing. Add it."
    if kind == "value_error":
        return f"{problem['ctx']['error']}."
    if keys[0] in NAMED_SECTIONS and len(keys) == 2:
        example = "cpue" if keys[0] == "index" else "NAME"
        return f"put a name in the section's header, as in [{keys[0]}.{example}]."
    if kind == "model_type" and keys[0] in ("priors", "index") and len(keys) > 1:
        return "give a prior, as { median = 0.3, log_sd = 0.5 } or { range = [0.2, 0.8] }."
    if kind in _EXPECTED:
        return f"{given} must be {_EXPECTED[kind]}."
    return re.sub(r"^\w+ should", lambda _: f"{given} must", problem["msg"]) + "."


def _explanations(error: ValidationError, config: Config) -> Iterator[str]:
    told: set[tuple[str, ...]] = set()
    for problem in error.errors()[:20]:
        keys = [part for part in problem["loc"] if isinstance(part, str)] or ["settings"]
        if keys[0] == "parameters" and len(keys) > 2:
            # Pydantic reports on both forms, a number and a prior. Keep the one that was written.
            as_prior = "Prior" in keys.pop(2)
            if problem["type"] == "model_type" or (
                not as_prior and isinstance(problem["input"], dict)
            ):
                continue
        if tuple(keys) not in told:
            told.add(tuple(keys))
            yield str(config.refuse(keys, _cause(problem, keys)))
