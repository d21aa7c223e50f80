"""A stock's numbers as its files give them, before any year is cut or filled."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from harvestfit.errors import Choice, InputError, as_toml
from harvestfit.ingest import headers, limits, words, yearly
from harvestfit.ingest.asking import doubt, fault, offer
from harvestfit.ingest.changes import split_names
from harvestfit.ingest.columns import Column, Values, read_numbers
from harvestfit.ingest.config import Config
from harvestfit.ingest.decision import decide
from harvestfit.ingest.roles.candidate import Known, Role, quoted
from harvestfit.ingest.roles.index import index_meant, index_names, index_titles
from harvestfit.ingest.scales import log_errors, with_percents
from harvestfit.ingest.units import in_one_unit
from harvestfit.ingest.yearly import ByYear
from harvestfit.settings.layers import laid_over
from harvestfit.settings.records import is_part_of
from harvestfit.text import Message, message


class NoIndexError(InputError):
    """The stock has too little to be fitted. One of many is then skipped, and does not fail."""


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

    @classmethod
    def blank(cls, origin: str, config: Config) -> "Record":
        """Return the record of a stock that has no table."""
        return cls(origin, config, {}, {}, {}, {}, {}, {}, [], ())

    @property
    def has_abundance(self) -> bool:
        """Whether there is any value of an index or of effort."""
        return any([*self.indices.values(), *self.effort.values()])


Readers = dict[str, Callable[[], Record]]


def read_record(columns: list[Column], config: Config, notes: list[Message]) -> Record:
    """Decide the columns' roles, check each value, and bring the series to whole years."""
    known = decide(in_one_unit(columns, config, notes), config)
    if known.doubts:
        raise known.doubts[0].question
    notes += [candidate.note for candidate in known.candidates(*Role) if candidate.note]
    catches, efforts = known.having(Role.CATCH), known.having(Role.EFFORT)
    indices, errors = yearly.surveys_apart(*_indices_and_errors(known), notes)
    covariates = {column.name or "": column for column in known.having(Role.COVARIATE)}
    if clash := covariates.keys() & {"year", "catch", "effort", *index_titles(known, indices)}:
        raise config.refuse(["covariate", min(clash)], message("misset.covariate_name"))
    notes += _role_notes(known, {"index": indices, "error": errors, "covariate": covariates})
    config = _with_unit(_with_index_names(known, indices), catches, notes)
    notes += _absolute_notes(indices, config)

    grid = (catches or columns)[0].table.grid
    years = sorted({int(time) for column in columns for time in column.rows})
    if years[-1] - years[0] >= limits.YEARS:
        raise fault(
            grid.place, "stock.many_years", first=years[0], last=years[-1], limit=limits.YEARS
        )

    def amounts(column: Column) -> Values:
        return _checked(read_numbers(column, config, notes), column, config)

    catch, effort = ({c.title: amounts(c) for c in own} for own in (catches, efforts))
    values = {name: amounts(column) for name, column in indices.items()}
    spreads = {
        name: _checked(log_errors(column, values.get(name, {}), config, notes), column, config)
        for name, column in errors.items()
    }
    drivers = {name: with_percents(c, config, notes)[0] for name, c in covariates.items()}
    weights = {"cpue": yearly.product(effort)} if effort else {}
    catch_by_year, effort_by_year, config = yearly.totals(catch, effort, grid.place, config, notes)
    return Record(
        grid.origin,
        config,
        catch_by_year or {"catch": {}},
        effort_by_year,
        {name: yearly.index_means(name, v, weights.get(name), notes) for name, v in values.items()},
        {name: yearly.means(spread) for name, spread in spreads.items()},
        {name: t for name, column in indices.items() if (t := yearly.timing(column)) is not None},
        {name: yearly.means(driver) for name, driver in drivers.items()},
        years,
        tuple(note for at, note in enumerate(notes) if note not in notes[:at]),
    )


def _indices_and_errors(known: Known) -> tuple[dict[str, Column], dict[str, Column]]:
    timings = {candidate.owner: candidate.timing for candidate in known.candidates(Role.TIME)}
    indices = {
        name: replace(column, timing=timings[column.title]) if column.title in timings else column
        for name, column in index_names(known).items()
    }
    titles, stated = index_titles(known, indices), known.config.settings.columns.se
    errors = sorted(known.candidates(Role.ERROR), key=lambda candidate: candidate.owner in stated)
    return indices, {
        index_meant(error.owner or "", titles, known.config, ["columns", "se"]): error.column
        for error in errors
    }


def _role_notes(known: Known, named: dict[str, dict[str, Column]]) -> Iterator[Message]:
    for role, many in ((Role.CATCH, "sum"), (Role.EFFORT, "product")):
        if titles := quoted(known.having(role)):
            yield message(f"reading.role.{many if len(titles) > 1 else role}", titles=titles)
    for key, columns in named.items():
        for name, column in columns.items():
            yield message(f"reading.role.{key}", name=name, title=column.title)


def _with_index_names(known: Known, indices: dict[str, Column]) -> Config:
    """Return the settings with what the roles imply, and each ``[index]`` under its true name."""
    config, titles = known.config, index_titles(known, indices)
    titles |= {name: name for name in split_names(config, list(titles))}
    sets = config.settings.records
    titles |= {n: n for n in config.settings.index if any(is_part_of(each, n) for each in sets)}
    stated = config.given()
    for name, section in stated.pop("index", {}).items():
        index = index_meant(name, titles, config, ["index", name])
        if stated.setdefault("index", {}).setdefault(index, section) is not section:
            raise config.refuse(["index", name], message("misset.two_sections", name=index))
    for candidate in known.candidates(*Role):
        stated = laid_over(candidate.implies, stated, displace=False)
    return config.holding(stated)


def _with_unit(config: Config, catches: list[Column], notes: list[Message]) -> Config:
    """Return the settings with the unit of the catch's header, unless they state one."""
    found = [unit for c in catches if (unit := c.unit or headers.unit_of(c.title))]
    units = list({headers.in_tonnes(unit) or unit: unit for unit in reversed(found)}.values())
    stated = config.given()
    if len(units) > 1 and "unit" not in stated:
        same = Choice(doubt("catch.same_unit"), {"unit": found[0]}, typed=("unit",))
        place = catches[0].table.grid.place
        raise config.ask(
            doubt("catch.units", units=sorted(units)), place, offer("catch.convert"), same
        )
    if units and "unit" not in stated:
        notes.append(message("reading.unit", unit=units[0]))
    elif config.settings.is_wildlife:
        units = [message("reading.animals").render(config.settings.language)]
    return config.holding({"unit": units[0]} | stated) if units else config


def _absolute_notes(indices: dict[str, Column], config: Config) -> Iterator[Message]:
    """Point out an index that is in the catch's unit, and so may be the biomass itself."""
    size = headers.in_tonnes(config.settings.unit)
    for name, column in indices.items() if size else ():
        is_stated = config.given().get("index", {}).get(name, {}).keys() & {"q", "absolute"}
        is_rate = headers.says(name, words.CPUE) or headers.says(column.title, words.RATE)
        unit = column.unit or headers.unit_of(column.title)
        if size == headers.in_tonnes(unit) and not is_rate and not is_stated:
            key = name if name.isascii() and name.isidentifier() else as_toml(name)
            yield message("reading.absolute", name=name, section=f"[index.{key}]")


def _checked(values: Values, column: Column, config: Config) -> Values:
    for time, value in values.items():
        is_odd = value and not limits.SMALLEST <= value <= limits.LARGEST
        if is_odd and config.settings.table.includes(int(time)):
            key = "cell.negative" if value < 0 else "cell.extreme"
            low, high = f"{limits.SMALLEST:g}", f"{limits.LARGEST:g}"
            raise fault(column.place(time), key, value=f"{value:g}", low=low, high=high)
    return values
