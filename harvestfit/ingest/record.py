"""A stock's numbers as its files give them, before any year is cut or filled."""

import statistics
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from harvestfit.errors import InputError
from harvestfit.ingest import cells, headers, limits, words, yearly
from harvestfit.ingest.columns import Column, Values, read_numbers
from harvestfit.ingest.config import Config
from harvestfit.ingest.roles import Roles, assign
from harvestfit.ingest.roles.indices import index_meant
from harvestfit.ingest.toml_text import key
from harvestfit.ingest.yearly import ByYear
from harvestfit.text import Message, message


@dataclass(frozen=True)
class Record:
    """Series by year. ``config`` has the unit of the header, and each index under its name."""

    origin: str
    config: Config
    catch: dict[str, ByYear]
    effort: dict[str, ByYear]
    indices: dict[str, ByYear]
    errors: dict[str, ByYear]
    timings: dict[str, float]
    covariates: dict[str, ByYear]
    years: list[int]
    notes: tuple[Message, ...]


Readers = dict[str, Callable[[], Record]]


def read_record(columns: list[Column], config: Config, notes: list[Message]) -> Record:
    """Read the columns that have a role, check each value, and bring them to whole years."""
    roles = yearly.with_surveys_apart(assign(columns, config, notes), notes)
    notes += _role_notes(roles)
    config = _settled(config, roles, notes)
    notes += _absolute_notes(roles, config)
    origin = roles.catch[0].table.grid.origin
    years = sorted({int(time) for column in columns for time in column.rows})
    if years[-1] - years[0] >= limits.YEARS:
        raise InputError(
            f"{origin}: the years run from {years[0]} to {years[-1]}, over the limit of "
            f"{limits.YEARS:,} years. Correct the year that is wrong, or remove the oldest."
        )
    catch = {c.title: _amounts(c, "catch", config, notes) for c in roles.catch}
    effort = {c.title: _amounts(c, "effort", config, notes) for c in roles.effort}
    indices = {name: _amounts(c, "index", config, notes) for name, c in roles.indices.items()}
    errors = {n: _log_errors(c, indices.get(n, {}), config, notes) for n, c in roles.errors.items()}
    covariates = {name: _with_percents(c, config, notes)[0] for name, c in roles.covariates.items()}
    timings = {name: yearly.timing(column) for name, column in roles.indices.items()}
    weights = {"cpue": yearly.product(effort)} if effort else {}
    catch_by_year, effort_by_year, config = yearly.totals(catch, effort, origin, config, notes)
    return Record(
        origin,
        config,
        catch_by_year,
        effort_by_year,
        {n: yearly.index_means(n, v, weights.get(n), notes) for n, v in indices.items()},
        {name: yearly.means(values) for name, values in errors.items()},
        {name: timing for name, timing in timings.items() if timing is not None},
        {name: yearly.means(values) for name, values in covariates.items()},
        years,
        tuple(note for at, note in enumerate(notes) if note not in notes[:at]),
    )


def _role_notes(roles: Roles) -> Iterator[Message]:
    for one, many, chosen in (("catch", "sum", roles.catch), ("effort", "product", roles.effort)):
        if titles := [f'"{column.title}"' for column in chosen]:
            yield message(f"reading.role.{many if len(titles) > 1 else one}", titles=titles)
    by_name = {"index": roles.indices, "error": roles.errors, "covariate": roles.covariates}
    for role, named in by_name.items():
        for name, column in named.items():
            yield message(f"reading.role.{role}", name=name, title=column.title)


def _settled(config: Config, roles: Roles, notes: list[Message]) -> Config:
    """Put each ``[index]`` section under its index's name, and take the unit from the header."""
    stated = config.given()
    for name, section in stated.pop("index", {}).items():
        index = index_meant(name, roles.indices, bool(roles.effort), config, ["index", name])
        if stated.setdefault("index", {}).setdefault(index, section) is not section:
            raise config.refuse(["index", name], f"{index} has two sections. Merge them.")
    units = {column.unit or headers.unit_of(column.title) for column in roles.catch} - {None}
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


def _absolute_notes(roles: Roles, config: Config) -> Iterator[Message]:
    """Point out an index that is in the catch's unit, and so may be the biomass itself."""
    size = headers.in_tonnes(config.settings.unit)
    for name, column in roles.indices.items():
        stated = config.given().get("index", {}).get(name, {})
        same_unit = size and size == headers.in_tonnes(column.unit or headers.unit_of(column.title))
        is_rate = headers.says(name, words.CPUE) or headers.says(column.title, words.RATE)
        if same_unit and not is_rate and not stated.keys() & {"q", "absolute"}:
            yield message("reading.absolute", name=name, section=f"[index.{key(name)}]")


def _amounts(column: Column, what: str, config: Config, notes: list[Message]) -> Values:
    return _checked(read_numbers(column, config, notes), column, what, config)


def _checked(values: Values, column: Column, what: str, config: Config) -> Values:
    for year, value in values.items():
        if not config.settings.table.includes(int(year)):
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


def _with_percents(column: Column, config: Config, notes: list[Message]) -> tuple[Values, bool]:
    """Read ``20%`` as 0.2, and say whether any cell was shown as a percentage."""
    signed = {t for t, cell in column.filled.items() if cells.text_of(cell).endswith("%")}
    if signed:
        bare = {t: str(c).rstrip("% ") if t in signed else c for t, c in column.filled.items()}
        column = replace(column, computed=bare)
        notes.append(message("reading.percent", title=column.title))
    values = read_numbers(column, config, notes)
    is_shown = any(isinstance(cell, cells.Percentage) for cell in column.filled.values())
    return {t: v / 100 if t in signed else v for t, v in values.items()}, bool(signed) or is_shown


def _log_errors(column: Column, index: Values, config: Config, notes: list[Message]) -> Values:
    """Return standard errors on the log scale, from those, percentages or the index's own unit."""
    values, has_percents = _with_percents(column, config, notes)
    _checked(values, column, "standard error", config)
    largest = max(
        (v for t, v in values.items() if config.settings.table.includes(int(t))), default=0
    )
    relative = {time: value / index[time] for time, value in values.items() if index.get(time)}
    says_percent = "%" in column.title and not column.title.endswith("_se")
    is_relative = has_percents or says_percent or headers.says(column.title, words.RELATIVE_ERROR)
    shares = list(relative.values()) or [0.0]
    if says_percent and not has_percents and largest >= 1:  # Smaller errors are shares already.
        values = {time: value / 100 for time, value in values.items()}
        notes.append(message("reading.percent", title=column.title))
    elif (
        not is_relative
        and largest > limits.LOG_SE
        and 0.01 < statistics.median(shares) <= max(shares) < 1
    ):
        values = relative
        notes.append(message("reading.relative", title=column.title))
    for year, value in values.items():
        if value > limits.LOG_SE and config.settings.table.includes(int(year)):
            raise column.refuse(
                year,
                f"{value:g} cannot be a standard error on the log scale, which is about a CV: 0.2 "
                f"for 20%, and at most {limits.LOG_SE:g}. Divide each error by its index, or "
                f"{config.advise_adding('ignore', column.title)}.",
            )
    return values
