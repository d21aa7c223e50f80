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
from harvestfit.settings import Settings

Model = type[BaseModel]

_MINOR = ("_se", "_message", "_messages")

_MADE = "<!-- Made by scripts/write_reference.py from the docstrings in harvestfit/{}. -->\n"
_SETTINGS = """
# Settings

A stock's settings are the `.toml` beside its table, with the same stem. `study.toml`, beside
`data/`, takes the same keys for every stock, and a stock's own override them. An unknown key, a
value out of range, or a setting that cannot take effect is an error. Defaults follow the `=`.

A **prior** is lognormal: `{ median = 0.3, log_sd = 0.5 }`, or `{ range = [0.2, 0.8] }`. A range
holds about 95% of it, with median √(low · high) and log sd ln(high/low)/4.
"""
_SUMMARY = """
# The keys of summary.json

The file is strict JSON, with `null` for what is missing or unbounded. Its JSON Schema,
[summary.schema.json](summary.schema.json), describes the keys within each of those below. Chances
run from 0 to 1, and amounts are in the unit of the catch. An estimate holds the quantiles `q025`,
`q05`, `q25`, `q50`, `q75`, `q95` and `q975`. A chance in `risk` has its Monte Carlo error in `_se`.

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
    types = (field.annotation, *get_args(field.annotation))
    literals = (each for each in types if get_origin(each) is Literal)
    return ", ".join(f"`{json.dumps(word)}`" for each in literals for word in get_args(each))


def _about(model: Model) -> str:
    return " ".join((model.__doc__ or "").replace("``", "`").split())


def _with_default(name: str, field: FieldInfo) -> str:
    if field.is_required():
        return f"`{name}` (required)"
    is_unset = field.default_factory is not None or field.default in (None, ())
    return f"`{name}`" if is_unset else f"`{name}={json.dumps(field.default)}`"


def _section(model: Model, path: str) -> Iterator[str]:
    """Yield the lines of a table of settings, and then those of the tables inside it."""
    yield f"\n## `[{path}]`\n\n{_about(model)}" if path else "\n## At the top"
    if path == "original":  # Its keys are listed under the tables that it repeats.
        return
    yield "\n| Key | Meaning |\n|---|---|"
    described, tables = descriptions(model), {}
    for name, field in model.model_fields.items():
        inner, choices = _model_in(field.annotation), _choices(field)
        if inner and (not path or isinstance(field.default, BaseModel)):
            tables.setdefault(inner, name + ".NAME" * (get_origin(field.annotation) is dict))
        elif name in described:
            meaning = described[name] + f" One of {choices}." * bool(choices)
            yield f"| {_with_default(name, field)} | {meaning} |"
    for inner, name in tables.items():
        yield from _section(inner, f"{path}.{name}".lstrip("."))


def _summary_rows() -> Iterator[str]:
    """Yield a row for each key at the top, with the keys within it unless those were just given."""
    described, shown = descriptions(Summary), set()
    for name, field in Summary.model_fields.items():
        inner, said = _model_in(field.annotation), [described.get(name, "")]
        if inner and inner not in shown:
            shown.add(inner)
            keys = (each.alias or key for key, each in inner.model_fields.items())
            said.append(", ".join(f"`{key}`" for key in keys if not key.endswith(_MINOR)))
        yield f"| `{name}` | {' '.join(filter(None, said))} |"


def _described(model: Model, schema: dict[str, Any], objects: dict[str, Any]) -> None:
    """Put each field's docstring into a model's schema, and into those of the models within it."""
    described = descriptions(model)
    for name, field in model.model_fields.items():
        if name in described:
            schema["properties"][field.alias or name]["description"] = described[name]
        if inner := _model_in(field.annotation):
            _described(inner, objects[inner.__name__], objects)


def pages() -> dict[str, str]:
    """Return the text of each reference page, by its name in ``docs/``."""
    settings = [_MADE.format("settings/") + _SETTINGS.rstrip(), *_section(Settings, "")]
    summary = [_MADE.format("results/schema/") + _SUMMARY, "| Key | Holds |\n|---|---|"]
    schema = Summary.model_json_schema()
    _described(Summary, schema, schema["$defs"])
    return {
        "settings.md": "\n".join(settings) + "\n",
        "summary.md": "\n".join([*summary, *_summary_rows()]) + "\n",
        "summary.schema.json": json.dumps(schema, indent=1, ensure_ascii=False) + "\n",
    }


if __name__ == "__main__":
    for name, text in pages().items():
        (Path(__file__).parents[1] / "docs" / name).write_text(text, encoding="utf-8")
