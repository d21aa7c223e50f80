"""A stock's numbers as its files give them, before any year is cut or filled."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from harvestfit.errors import InputError
from harvestfit.ingest import headers, limits
from harvestfit.ingest.columns import Column, read_numbers
from harvestfit.ingest.config import Config
from harvestfit.ingest.indices import index_meant
from harvestfit.ingest.roles import Roles, assign
from harvestfit.text import Message, message

ByYear = dict[int, float]


@dataclass(frozen=True)
class Record:
    """Series by year. ``config`` has the unit of the header, and each index under its name."""

    origin: str
    config: Config
    catch: dict[str, ByYear]
    effort: dict[str, ByYear]
    indices: dict[str, ByYear]
    errors: dict[str, ByYear]
    years: list[int]
    notes: tuple[Message, ...]


Readers = dict[str, Callable[[], Record]]


def read_record(columns: list[Column], config: Config, notes: list[Message]) -> Record:
    """Read the columns that have a role, and check each value."""
    roles = assign(columns, config, notes)
    notes += _role_notes(roles)
    config = _settled(config, roles, notes)
    catch = {c.title: _amounts(c, "catch", config, notes) for c in roles.catch}
    effort = {c.title: _amounts(c, "effort", config, notes) for c in roles.effort}
    indices = {name: _amounts(c, "index", config, notes) for name, c in roles.indices.items()}
    errors = {name: _log_errors(c, config, notes) for name, c in roles.errors.items()}
    years = sorted({year for column in columns for year in column.rows})
    origin = roles.catch[0].table.grid.origin
    if years[-1] - years[0] >= limits.YEARS:
        raise InputError(
            f"{origin}: the years run from {years[0]} to {years[-1]}, over the limit of "
            f"{limits.YEARS:,} years. Correct the year that is wrong, or remove the oldest."
        )
    once = tuple(note for at, note in enumerate(notes) if note not in notes[:at])
    return Record(origin, config, catch, effort, indices, errors, years, once)


def _role_notes(roles: Roles) -> Iterator[Message]:
    for one, many, chosen in (("catch", "sum", roles.catch), ("effort", "product", roles.effort)):
        if titles := [f'"{column.title}"' for column in chosen]:
            yield message(f"reading.role.{many if len(titles) > 1 else one}", titles=titles)
    for role, named in (("index", roles.indices), ("error", roles.errors)):
        for name, column in named.items():
            yield message(f"reading.role.{role}", name=name, title=column.title)


def _settled(config: Config, roles: Roles, notes: list[Message]) -> Config:
    """Put each ``[index]`` section under its index's name, and take the unit from the header."""
    stated = config.given()
    for name, section in stated.pop("index", {}).items():
        index = index_meant(name, roles.indices, bool(roles.effort), config, ["index", name])
        if stated.setdefault("index", {}).setdefault(index, section) is not section:
            raise config.refuse(["index", name], f"{index} has two sections. Merge them.")
    units = {headers.unit_of(column.title) for column in roles.catch} - {None}
    if len(units) > 1 and "unit" not in stated:
        raise InputError(
            f"{roles.catch[0].table.grid.origin}: the catches to add up are in different units "
            f"({', '.join(sorted(map(str, units)))}). Convert them to one; or, if they are the "
            f"same, name it as unit at the top of {config.home}."
        )
    if units and "unit" not in stated:
        stated["unit"] = units.pop()
        notes.append(message("reading.unit", unit=stated["unit"]))
    return config.holding(stated)


def _amounts(column: Column, what: str, config: Config, notes: list[Message]) -> ByYear:
    values = read_numbers(column, config, notes)
    for year, value in values.items():
        if not config.settings.table.includes(year):
            continue
        if value < 0:
            cause = f"the {what} is negative ({value:g}). Correct it, or leave the cell empty."
            raise column.refuse(year, cause)
        if value and not limits.SMALLEST <= value <= limits.LARGEST:
            raise column.refuse(
                year,
                f"{value:g} is outside the limits of {limits.SMALLEST:g} to {limits.LARGEST:g}. "
                "Correct it, or change the column's unit.",
            )
    return values


def _log_errors(column: Column, config: Config, notes: list[Message]) -> ByYear:
    values = _amounts(column, "standard error", config, notes)
    if "%" in column.title and column.error_of is None:
        values = {year: value / 100 for year, value in values.items()}
        notes.append(message("reading.percent", title=column.title))
    for year, value in values.items():
        if value > limits.LOG_SE and config.settings.table.includes(year):
            raise column.refuse(
                year,
                f"{value:g} cannot be a standard error on the log scale, which is about a CV: 0.2 "
                f"for 20%, and at most {limits.LOG_SE:g}. Divide each error by its index, or "
                f"{config.advise_adding('ignore', column.title)}.",
            )
    return values
