"""The menus that give each column its role, and the settings that a change in them means."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from harvestfit.ingest.columns import matching
from harvestfit.ingest.roles.candidate import Role, assigning
from harvestfit.serve.reading import Reading
from harvestfit.settings.reading import Columns
from harvestfit.settings.records import RecordSettings, Squares
from harvestfit.settings.values import listed

_LISTS = {"catch": "catch", "effort": "effort", "index": "indices", "ignored": "ignore"}
_OF_TABLES = (*_LISTS, "covariate")
_ONE_COLUMN = ("year", "catch", "vessel", "area")
_MANY_COLUMNS = ("effort", "factors", "smooth")
_OF_RECORDS = (*_ONE_COLUMN, *_MANY_COLUMNS, "ignored")


@dataclass(frozen=True)
class Menu:
    """One column: its field in the form, its header, its role, and the roles that it can have."""

    key: str
    title: str
    role: str
    options: tuple[str, ...]


def table_menus(reading: Reading) -> list[Menu]:
    """Return a menu for each column of a plain table. Another tool's format fixes its roles."""
    if len(reading.tables.stocks) != 1 or reading.is_many:
        return []
    roles = {each.column.title: each.role for each in reading.tables.stocks[0].columns}
    return [
        Menu(f"role-{at}", title, role, tuple(dict.fromkeys([role, *_OF_TABLES])))
        for at, (title, role) in enumerate(roles.items())
        if role is not Role.LABEL
    ]


def _record_set(reading: Reading) -> tuple[str, RecordSettings] | None:
    sets = reading.single.stock.settings.records if reading.single and reading.logbooks else {}
    return next(iter(sets.items())) if len(sets) == 1 else None


def record_menus(reading: Reading) -> list[Menu]:
    if (found := _record_set(reading)) is None:
        return []
    stated = found[1]
    roles = {
        title: role
        for role in (*_MANY_COLUMNS, *_ONE_COLUMN)
        for title in listed(getattr(stated, role) or ())
        if isinstance(title, str)
    }
    if isinstance(stated.area, Squares):
        roles |= dict.fromkeys((stated.area.latitude, stated.area.longitude), "position")
    titles = map(str, reading.logbooks[0].rows[0].cells)
    return [
        Menu(f"record-{at}", title, role, tuple(dict.fromkeys([role, *_OF_RECORDS])))
        for at, title in enumerate(titles)
        for role in [next((r for name, r in roles.items() if matching(name, [title])), "ignored")]
    ]


def _chosen(menus: list[Menu], form: Mapping[str, str]) -> tuple[dict[str, list[str]], set[str]]:
    """Return the columns of each role as the form has them, and the roles that gained or lost."""
    by_role: dict[str, list[str]] = {}
    moved = set()
    for menu in menus:
        role = form[menu.key] if form.get(menu.key) in menu.options else menu.role
        by_role.setdefault(role, []).append(menu.title)
        moved |= {role, menu.role} if role != menu.role else set()
    return by_role, moved


def changes_of_roles(
    reading: Reading, settings: Mapping[str, Any], form: Mapping[str, str]
) -> dict[str, Any]:
    """Return the settings that give the columns the roles chosen in the form."""
    changes: dict[str, Any] = {}
    by_role, moved = _chosen(table_menus(reading), form)
    if moved:
        lists = {key: by_role.get(role, []) for role, key in _LISTS.items() if role in moved}
        changes |= assigning(Columns(**settings.get("columns", {})), **lists)
    if "covariate" in moved:
        kept = {title: {"lag": 0} for title in by_role.get("covariate", [])}
        changes["covariate"] = dict.fromkeys(settings.get("covariate", {})) | kept
    by_role, moved = _chosen(record_menus(reading), form)
    if moved and (found := _record_set(reading)):
        name, stated = found
        one = {role: by_role.get(role, [None])[0] for role in _ONE_COLUMN}
        many = {role: by_role.get(role, []) for role in _MANY_COLUMNS}
        own = stated.model_dump(mode="json", exclude_unset=True, exclude={"file"})
        changes["records"] = {name: own | {k: v for k, v in (one | many).items() if k in moved}}
    return changes
