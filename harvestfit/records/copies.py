"""Which set each new file of records belongs to, and what it is called under ``data/``."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, count
from pathlib import Path
from typing import Any

from harvestfit.arrays import rounded
from harvestfit.errors import InputError
from harvestfit.history.tables import Table
from harvestfit.ingest.adding import file_stem
from harvestfit.ingest.config import Config
from harvestfit.records import roles
from harvestfit.records.cleaning import read_records
from harvestfit.records.record_set import USUAL_NAME, RecordSet, record_sets
from harvestfit.records.sheets import Sheet, sheets_of
from harvestfit.records.standardised import Standardised
from harvestfit.records.standardising import standardise
from harvestfit.records.tally import Tally
from harvestfit.settings.layers import laid_over


@dataclass
class NewRecords:
    """Records for a stock, by set: their ``sections`` of settings, and their index once ``done``.

    ``copies`` has each new file's content, by its name under ``data/``. ``before`` and ``after``
    have the number of records and their catch in each year.
    """

    sections: dict[str, Any] = field(default_factory=dict)
    done: dict[str, Standardised] = field(default_factory=dict)
    copies: dict[str, bytes] = field(default_factory=dict)
    before: Table = field(default_factory=dict)
    after: Table = field(default_factory=dict)


def new_records(
    paths: Sequence[Path], given: Config, present: Config | None, folder: Path
) -> NewRecords:
    """Read and standardise the records that are to be copied to a ``folder`` under ``data/``.

    ``given`` are the settings that came with them, and ``present`` the stock's, if it exists.
    They take the place of each of its files that has any of their years, and join the others.
    """
    new = NewRecords()
    for unnamed, files in _sets_of(paths, given, present):
        sheets = [*chain(*files.values())]
        record_set = roles.with_roles(roles.with_proposed_terms(unnamed, sheets[0]), sheets[0])
        name, years = record_set.name, _years(sheets, record_set)
        had = RecordSet(name, present or Config()).paths
        old = {file: sheets_of([path], record_set) for file, path in had.items()}
        kept = [file for file, own in old.items() if years.isdisjoint(_years(own, record_set))]
        sheets = [*chain(*(old[file] for file in kept)), *sheets]
        kept += [_copy(path, name, folder, new.copies) for path in files]
        new.before |= _totals([*chain(*old.values())], record_set) if old else {}
        new.after |= _totals(sheets, record_set)
        new.done[name] = standardise(record_set, sheets)
        new.sections[name] = record_set.stating(file=kept).config.given()["records"][name]
    return new


def _sets_of(
    paths: Sequence[Path], given: Config, present: Config | None
) -> Iterator[tuple[RecordSet, dict[Path, list[Sheet]]]]:
    """Yield each set of records with the sheets of its new files.

    A file goes to the set that names it, or else that has its columns, or else to a new one.
    """
    stated = {"records": given.own.get("records", {})}
    config = present.holding(laid_over(present.given(), stated)) if present else given
    sets = [each.name for source in (given, present or given) for each in record_sets(source)]
    files: dict[str, dict[Path, list[Sheet]]] = {}
    by_columns: dict[frozenset[str], str] = {}
    for path in paths:
        naming = [each.name for each in record_sets(given) if each.has(path)]
        sheets = sheets_of([path], RecordSet([*naming, *sets, USUAL_NAME][0], config))
        columns = frozenset(sheets[0].titles)
        alike = [by_columns[columns]] if columns in by_columns else []
        fitting = [n for n in sets if n not in files and _fits(RecordSet(n, config), sheets[0])]
        fresh = [n for n in (USUAL_NAME, file_stem(path.stem)) if n not in (*sets, *files)]
        name = by_columns[columns] = [*naming, *alike, *fitting, *fresh, path.name][0]
        files.setdefault(name, {})[path] = sheets
    for name, of_set in files.items():
        yield RecordSet(name, config), of_set


def _fits(record_set: RecordSet, sheet: Sheet) -> bool:
    """Say whether a set still lacks its file, or finds all its columns in a sheet."""
    with suppress(InputError):
        return not record_set.settings.file or bool(roles.with_roles(record_set, sheet))
    return False


def _totals(sheets: list[Sheet], record_set: RecordSet) -> Table:
    records = read_records(sheets, record_set, Tally([sheet.place for sheet in sheets]))
    by_year, name = records.groupby("year")["catch"], record_set.name
    totals = {f"{name} (n)": by_year.size(), f"{name} ({record_set.settings.catch})": by_year.sum()}
    return {title: rounded(series.to_dict()) for title, series in totals.items()}


def _years(sheets: list[Sheet], record_set: RecordSet) -> set[int]:
    return set().union(*_totals(sheets, record_set).values())


def _copy(source: Path, name: str, folder: Path, copies: dict[str, bytes]) -> str:
    """Add a file to the ``copies``, under a name that no other content has, and return the name.

    No copy is ever replaced, so the stock's earlier settings still find their records.
    """
    content, stem, suffix = source.read_bytes(), file_stem(name), source.suffix.lower()
    for number in count(1):
        path = folder / f"{stem}{f'-{number}' * (number > 1)}{suffix}"
        file = f"{folder.name}/{path.name}"
        if file not in copies and (not path.exists() or path.read_bytes() == content):
            break
    copies[file] = content
    return file
