"""A stock's numbers as its files give them, before any year is cut or filled."""

from dataclasses import dataclass

from harvestfit.ingest import headers, limits
from harvestfit.ingest.columns import Column, read_numbers
from harvestfit.ingest.config import Config
from harvestfit.ingest.roles import assign, index_meant
from harvestfit.text import Message, message

Series = dict[int, float]


@dataclass(frozen=True)
class Record:
    """Series by year. ``config`` has the unit of the header, and each index under its name."""

    origin: str
    config: Config
    catch: dict[str, Series]
    effort: dict[str, Series]
    indices: dict[str, Series]
    errors: dict[str, Series]
    years: list[int]
    notes: tuple[Message, ...]


def read_record(columns: list[Column], config: Config, notes: list[Message]) -> Record:
    """Read the columns that have a role, and check each value."""
    roles = assign(columns, config, notes)
    for role, several, chosen in (
        ("catch", "sum", roles.catch),
        ("effort", "product", roles.effort),
    ):
        if chosen:
            key = f"reading.role.{several if len(chosen) > 1 else role}"
            notes.append(message(key, titles=[f'"{column.title}"' for column in chosen]))
    for role, named in (("index", roles.indices), ("error", roles.errors)):
        notes += [message(f"reading.role.{role}", name=n, title=c.title) for n, c in named.items()]

    stated = config.given()
    stated["index"] = {}
    for name, section in config.given().get("index", {}).items():
        index = index_meant(name, roles.indices, bool(roles.effort), config, ["index", name])
        if index in stated["index"]:
            raise config.refuse(["index", name], f"{index} has two sections. Merge them.")
        stated["index"][index] = section
    if not stated["index"]:
        del stated["index"]
    if "unit" not in stated and (unit := headers.unit_of(roles.catch[0].title)):
        stated["unit"] = unit
        notes.append(message("reading.unit", unit=unit))

    catch = {c.title: _amounts(c, "catch", config, notes) for c in roles.catch}
    effort = {c.title: _amounts(c, "effort", config, notes) for c in roles.effort}
    indices = {name: _amounts(c, "index", config, notes) for name, c in roles.indices.items()}
    errors = {name: _log_errors(c, config, notes) for name, c in roles.errors.items()}
    years = sorted({year for column in columns for year in column.rows})
    origin = roles.catch[0].table.grid.origin
    once = tuple(note for at, note in enumerate(notes) if note not in notes[:at])
    return Record(origin, config.holding(stated), catch, effort, indices, errors, years, once)


def _amounts(column: Column, what: str, config: Config, notes: list[Message]) -> Series:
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


def _log_errors(column: Column, config: Config, notes: list[Message]) -> Series:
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
