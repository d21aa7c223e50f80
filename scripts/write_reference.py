"""Write the manual's reference pages from the types of the settings and of ``summary.json``.

A key's description is the docstring under its field. Run this after changing either.
"""

import ast
import inspect
import json
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from harvestfit.results import Summary
from harvestfit.results.schema.parts import Quantiles, StoredMessage
from harvestfit.settings import Settings

Model = type[BaseModel]

_MADE = "<!-- Made by scripts/write_reference.py from the docstrings in harvestfit/{}. -->\n"
_SETTINGS = """
# Settings

A stock's settings are the `.toml` beside its table, with the same stem. `study.toml`, beside
`data/`, takes the same keys for every stock, and a stock's own override them. An unknown key, a
value out of range, or a setting that cannot take effect is an error.

A **prior** is lognormal: `{ median = 0.3, log_sd = 0.5 }`, or `{ range = [0.2, 0.8] }`. A range
holds about 95% of it, with median √(low · high) and log sd ln(high/low)/4.
"""
_SUMMARY = """
# The keys of summary.json

The file is strict JSON, with `null` for what is missing or unbounded, and
[summary.schema.json](summary.schema.json) is its JSON Schema. Chances run from 0 to 1, and amounts
are in the unit of the catch. A key marked Q holds the quantiles `q025`, `q05`, `q25`, `q50`, `q75`,
`q95` and `q975`. Beside a sentence, a `key` and its `values` let a report word it in any language.

An unfit stock keeps its status, estimates and risks as an illustration only, so scripts should
test `verdict.level` before they use them.
"""


def descriptions(model: Model) -> dict[str, str]:
    """Return the docstring under each field that has one, inherited fields included."""
    found = {}
    for each in reversed(model.__mro__[: model.__mro__.index(BaseModel)]):
        (definition,) = ast.parse(inspect.getsource(each)).body
        for field, after in pairwise(definition.body):
            if isinstance(field, ast.AnnAssign) and isinstance(after, ast.Expr):
                found[field.target.id] = " ".join(after.value.value.split())
    return found


def _within(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _within(argument)


def _model_in(annotation: Any) -> Model | None:
    types = (each for each in _within(annotation) if inspect.isclass(each) and not get_args(each))
    return next((each for each in types if issubclass(each, BaseModel)), None)


def _choices(field: FieldInfo) -> str:
    literals = (each for each in _within(field.annotation) if get_origin(each) is Literal)
    return ", ".join(f"`{json.dumps(word)}`" for each in literals for word in get_args(each))


def _about(model: Model) -> str:
    return " ".join((model.__doc__ or "").replace("``", "`").split())


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "Required"
    is_unset = field.default_factory is not None or field.default in (None, ())
    return "" if is_unset else f"`{json.dumps(field.default)}`"


def _section(model: Model, path: str) -> Iterator[str]:
    """Yield the lines of a table of settings, and then those of the tables inside it."""
    yield f"\n## `[{path}]`\n\n{_about(model)}" if path else "\n## At the top"
    yield "\n| Key | Default | Meaning |\n|---|---|---|"
    described, tables = descriptions(model), {}
    for name, field in model.model_fields.items():
        inner, choices = _model_in(field.annotation), _choices(field)
        if inner and (not path or isinstance(field.default, BaseModel)):
            tables.setdefault(inner, name + ".NAME" * (get_origin(field.annotation) is dict))
        elif name in described:
            meaning = described[name] + f" One of {choices}." * bool(choices)
            yield f"| `{name}` | {_default(field)} | {meaning} |"
    for inner, name in tables.items():
        yield from _section(inner, f"{path}.{name}".lstrip("."))


def _objects(model: Model, path: str, shown: dict[Model, str]) -> Iterator[str]:
    """Yield a row with an object's keys, and then a row for each kind of object inside it."""
    described, keys, inside = descriptions(model), [], []
    for name, field in model.model_fields.items():
        inner, notes = _model_in(field.annotation), [described.get(name, ""), _choices(field)]
        if inner is Quantiles:
            notes.insert(0, "Q")
        elif inner in shown:
            notes.insert(0, f"as `{shown[inner]}`")
        elif inner and inner is not StoredMessage:
            shown[inner] = f"{path}.{name}".lstrip(".")
            inside.append(inner)
        said = "; ".join(note.removesuffix(".") for note in notes if note)
        keys.append(f"`{field.alias or name}`" + f" ({said})" * bool(said))
    yield f"| {f'`{path}`' if path else 'The top'} | {_about(model)} {', '.join(keys)} |"
    for inner in inside:
        yield from _objects(inner, shown[inner], shown)


def pages() -> dict[str, str]:
    """Return the text of each reference page, by its name in ``docs/``."""
    settings = [_MADE.format("settings/") + _SETTINGS.rstrip(), *_section(Settings, "")]
    summary = [_MADE.format("results/schema/") + _SUMMARY, "| Object | Keys |\n|---|---|"]
    return {
        "settings.md": "\n".join(settings) + "\n",
        "summary.md": "\n".join([*summary, *_objects(Summary, "", {})]) + "\n",
        "summary.schema.json": json.dumps(Summary.model_json_schema(), indent=1) + "\n",
    }


if __name__ == "__main__":
    for name, text in pages().items():
        (Path(__file__).parents[1] / "docs" / name).write_text(text, encoding="utf-8")
