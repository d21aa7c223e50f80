"""A form's fields, made from the schema of the settings, and the changes that a filled one asks."""

import inspect
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from types import GenericAlias
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from harvestfit.errors import InputError
from harvestfit.serve import typed
from harvestfit.settings import Settings
from harvestfit.settings.layers import Keys, laid_over

NOT_IN_FORMS = {
    *("columns", "original", "caveats", "scenario", "grid"),
    *("table.decimal", "table.encoding", "table.sheet", "table.split_thousands", "table.changes"),
    *("table.placeholders", "table.confirmed", "records.file", "records.decimal", "records.sheet"),
}
"""The settings that an answer to a question writes, or that have a page of their own."""


def _within(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _within(argument)


def _model_in(info: FieldInfo) -> type[BaseModel] | None:
    kinds = (
        t for t in _within(info.annotation) if inspect.isclass(t) and type(t) is not GenericAlias
    )
    return next((kind for kind in kinds if issubclass(kind, BaseModel)), None)


@dataclass(frozen=True)
class Field:
    """One setting. ``label`` is its path without any name of the user's, as in ``index.timing``."""

    keys: Keys
    label: str
    info: FieldInfo

    @property
    def id(self) -> str:
        return "/".join(self.keys)

    @property
    def choices(self) -> list[str]:
        kinds = list(_within(self.info.annotation))
        words = [word for kind in kinds if get_origin(kind) is Literal for word in get_args(kind)]
        return ["true", "false"] if bool in kinds else words

    @property
    def default(self) -> str:
        has_none = self.info.is_required() or self.info.default_factory
        return "" if has_none else typed.shown(self.info.default)

    def value_in(self, settings: Any) -> Any:
        for key in self.keys:
            settings = settings.get(key) if isinstance(settings, Mapping) else None
        return settings

    def read(self, text: str, language: str) -> Any:
        """Return the value that was typed, for the schema to judge. ``None`` is the default."""
        kinds = [get_origin(kind) or kind for kind in _within(self.info.annotation)]
        if not text or self.choices:
            return {"true": True, "false": False}.get(text, text or None)
        if dict in kinds:
            return typed.pairs(text, language)
        if tuple in kinds and _model_in(self.info):  # Priors by year.
            by_year = typed.pairs(text, language).items()
            return [{"year": typed.number(y, language), **_as_prior(p)} for y, p in by_year]
        example: Any = "" if str in kinds else 0
        return typed.like([example] if tuple in kinds else example, text, language)


def _as_prior(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {"median": value}


@dataclass(frozen=True)
class Section:
    """A table of settings. ``owner`` names the index, rule or records that it is about."""

    label: str
    owner: str
    fields: list[Field]


def _sections(
    model: type[BaseModel], keys: Keys, label: str, owner: str, names: Mapping[str, Iterable[str]]
) -> Iterator[Section]:
    fields, inner = [], []
    for name, info in model.model_fields.items():
        path, table = f"{label}.{name}".lstrip("."), _model_in(info)
        if path in NOT_IN_FORMS:
            continue
        if table is None or (label and not isinstance(info.default, BaseModel)):
            fields.append(Field((*keys, name), path, info))
        elif get_origin(info.annotation) is dict:
            inner += [(table, (*keys, name, each), path, each) for each in names.get(name, ())]
        elif info.default is not None or name in names:
            inner.append((table, (*keys, name), path, ""))
    yield Section(label or "top", owner, fields)
    for each in inner:
        yield from _sections(*each, names)


def sections_of(stated: Mapping[str, Any], indices: Iterable[str]) -> list[Section]:
    """Return a section for each table of settings, and for each index or rule that a stock has."""
    names: dict[str, Iterable[str]] = {k: v for k, v in stated.items() if isinstance(v, Mapping)}
    names["index"] = dict.fromkeys([*indices, *stated.get("index", {})])
    return list(_sections(Settings, (), "", "", names))


@dataclass
class Form:
    """Fields over the settings as they are ``stated``, with what was ``posted`` and its faults."""

    sections: list[Section]
    stated: Mapping[str, Any]
    posted: Mapping[str, str] = field(default_factory=dict)
    faults: dict[str, InputError] = field(default_factory=dict)

    @property
    def fields(self) -> list[Field]:
        return [each for section in self.sections for each in section.fields]

    def saved(self, each: Field) -> str:
        return " ".join(typed.shown(each.value_in(self.stated)).splitlines())

    def text(self, each: Field) -> str:
        """Return what was typed in a field, or else what the settings now say."""
        text = self.posted.get(each.id)
        return self.saved(each) if text in (None, self.posted.get(f"was:{each.id}")) else str(text)

    def changes(self, language: str) -> dict[str, Any]:
        """Return the settings that were changed. A field that was left alone is not written."""
        changes: dict[str, Any] = {}
        for each in self.fields:
            if (text := self.text(each).strip()) != self.saved(each).strip():
                try:
                    value = _replacing(each.value_in(self.stated), each.read(text, language))
                    changes = laid_over(changes, typed.nested(each.keys, value), displace=False)
                except InputError as error:
                    self.faults[each.id] = error
        return changes

    def blame(self, error: InputError) -> None:
        """Put each fault beside the field that it is about, or else under the empty name."""
        for fault in (error, *error.others):
            keys = fault.place.setting if fault.place else ()
            about = (f for f in self.fields if keys and keys[: len(f.keys)] == f.keys)
            within = (
                f for f in self.fields if keys and f.keys[: len(keys)] == keys and self.text(f)
            )
            each = next(about, None) or next(within, None)
            alone = InputError(fault.cause, None if each else fault.place)
            self.faults[each.id if each else ""] = alone


def _replacing(old: Any, new: Any) -> Any:
    """Return a change that leaves none of an old table's keys behind."""
    return dict.fromkeys(old) | new if isinstance(old, dict) and isinstance(new, dict) else new
