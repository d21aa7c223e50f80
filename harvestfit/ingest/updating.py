"""Reading new files for the stocks that a study already has, under the settings that they have."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from harvestfit.errors import InputError, Place
from harvestfit.history.tables import Table, TableChange, by_year
from harvestfit.ingest import toml_text
from harvestfit.ingest.adding import (
    Batch,
    FoundStock,
    NewStock,
    file_stem,
    find_stocks,
    fittable,
    prepare,
)
from harvestfit.ingest.config import Config, GivenSettings, load_config, own_config
from harvestfit.ingest.editing import present_files
from harvestfit.ingest.new_files import OF_THE_OLD_FILE, TIDY
from harvestfit.settings.layers import Stated, by_keys, laid_over, without
from harvestfit.settings.values import listed
from harvestfit.text import Message, message

_FOR_READING = ("language", "table", "index", "covariate", "catch", "model", "wildlife")
"""The sections of a stock's settings that bear on how a file is read, besides its columns."""
_ANSWERS = ("missing_catch", "changes", "placeholders", "confirmed")
"""The keys under ``[table]`` that answer a doubt which new rows can raise."""
_YEARLY = ("advice_year", "interim_catch", "last_advice")


@dataclass(frozen=True)
class Update(NewStock):
    """New files for a stock that exists. Its ``settings`` are its own, comments and all.

    ``replaces`` has the files that were there. ``change`` is ``None`` if the old table cannot be
    read. ``clash`` says why the settings do not suit the new table, if they don't.
    """

    replaces: dict[str, bytes]
    edits_settings: bool
    change: TableChange | None
    clash: str | None
    remarks: list[Message]
    read_under: Stated = field(default_factory=dict)
    """The stock's own settings that said how to read the new files."""

    @property
    def needs_force(self) -> bool:
        return self.change is None or self.change.loses_values or self.clash is not None

    def lines(self) -> list[Message]:
        """Return what the update changes, and what its user should look at."""
        if self.change is None:
            return [message("years.update.unreadable"), *self.remarks]
        return [*(list(self.change.lines()) or [message("years.update.same")]), *self.remarks]


def plan(
    paths: Sequence[Path],
    settings: GivenSettings,
    name: str | None,
    only: Sequence[str],
    catch_only: bool,
    study: Path,
) -> Batch:
    """Return what ``prepare`` does, with an ``Update`` for each stock that the study has."""
    files = _Files(paths, settings, only, study)
    try:
        batch = prepare(paths, settings, name, only, catch_only, study)
    except InputError:
        # The stock's own settings may hold the answer.
        stem = file_stem(name or (only[0] if len(only) == 1 else paths[0].stem))
        if not present_files(study, stem) or not (update := files.update(stem)):
            raise
        return Batch([update])
    unread = {file_stem(each): each for each in [*batch.skipped, *batch.failed]}
    found = [*((new.stem, new) for new in batch.stocks), *((stem, None) for stem in unread)]
    batch.stocks = []
    for stem, new in found:
        if present_files(study, stem):
            key = unread.get(stem, stem)
            batch.skipped.pop(key, None)
            batch.failed.pop(key, None)
            try:
                new = files.update(stem)
            except InputError as error:
                if len(found) == 1:
                    raise
                new, batch.failed[key] = None, str(error)
        batch.stocks += [new] if new else []
    return batch


@dataclass(frozen=True)
class _Files:
    """The files given to ``add``. They are opened once for each set of settings."""

    paths: Sequence[Path]
    settings: GivenSettings
    only: Sequence[str]
    study: Path
    _opened: dict[str, list[FoundStock]] = field(default_factory=dict)

    def update(self, stem: str) -> Update | None:
        """Return a stock's update, or ``None`` if the files do not hold it.

        Its ``[columns]`` are first taken to be about its tidy table, and then about the file.
        """
        replaces, table = present_files(self.study, stem), self.study / "data" / f"{stem}.csv"
        config = load_config(None, [table], self.study)
        if config.settings.parameters:
            raise InputError(message("years.update.parameters"), Place(config.home))
        own = dict(config.own)
        tries = [False, True] if own.get("columns") else [False]
        for with_columns in tries:
            under = _reading(config, with_columns)
            try:
                new = _lenient(partial(self._read, stem), under)
            except InputError:
                if with_columns == tries[-1]:
                    raise
                continue
            if new is None:
                return None
            old = self._as_read(table, own) if table.name in replaces else {}
            changes = _changes(own, toml_text.parsed(new.settings), old, new, with_columns)
            text = toml_text.edited(config.text, changes)
            read, clash = self._tried(stem, new.table, text)
            if clash is None:
                break
        assert new is not None
        change = None if old is None else TableChange.between(old, read or by_year(new.table))
        remarks = _remarks(toml_text.parsed(text), self._given(), change)
        edits = text != config.text
        return Update(
            stem, new.stock, new.table, text, replaces, edits, change, clash, remarks, under
        )

    def _given(self) -> Stated:
        return dict(own_config(self.settings, self.paths).own)

    def _read(self, stem: str, under: Stated) -> NewStock | None:
        if repr(under) not in self._opened:
            self._opened[repr(under)] = find_stocks(self.paths, self.settings, self.study, under)
        found = [x for x in self._opened[repr(under)] if not self.only or x.name in self.only]
        named = found if len(found) == 1 else [x for x in found if file_stem(x.name) == stem]
        return fittable(replace(named[0], name=stem), named[0].read(), True) if named else None

    def _as_read(self, table: Path, own: Stated) -> Table | None:
        """Return a table as ``add`` would write it, or ``None`` if it cannot be read."""

        def read(stated: Stated) -> Table:
            return by_year(prepare([table], stated, None, (), True, self.study).stocks[0].table)

        try:
            return _lenient(read, without_records(own))
        except InputError:
            return None

    def _tried(self, stem: str, table: str, settings: str) -> tuple[Table | None, str | None]:
        """Return the new table as it reads under these settings, and why it does not, if so."""
        stated = toml_text.parsed(settings)
        with TemporaryDirectory(prefix="harvestfit-") as scratch:
            file = Path(scratch, f"{stem}.csv")
            file.write_text(table, encoding="utf-8")
            file.with_name(f"{stem}.toml").write_text(settings, encoding="utf-8")
            try:
                given = without_records(stated) if "records" in stated else None
                (new,) = prepare([file], given, None, (), True, self.study).stocks
            except InputError as error:
                clash = str(error).replace(scratch, str(self.study / "data"))
                return self._as_read(file, stated), clash
        return by_year(new.table), None


def _lenient(read: Callable[[Stated], Any], stated: Stated) -> Any:
    """Read under these settings, less each one that is refused. They were written for old data."""
    while True:
        try:
            return read(stated)
        except InputError as error:
            keys = error.place.setting if error.place else ()
            if not keys or (fewer := without(stated, keys)) == stated:
                raise
            stated = fewer


def without_records(stated: Stated) -> Stated:
    """Return the settings of the table alone."""
    return without(stated, ("records",), *(("index", name) for name in stated.get("records", ())))


def _reading(config: Config, with_columns: bool) -> Stated:
    """Return the settings with which a stock's file was read before."""
    # Some only keep the study's way of reading from the tidy table, and do not hold for the file.
    shared, stated = by_keys(config.study.own if config.study else {}), by_keys(config.own)
    own = without(
        config.own, *(k for k, x in by_keys(TIDY).items() if k in shared and stated.get(k) == x)
    )
    original = own.get("original", {})
    of_file = {
        "columns": {key: item for key, item in original.items() if key not in OF_THE_OLD_FILE},
        "table": {key: item for key, item in original.items() if key in OF_THE_OLD_FILE},
    }
    sections = (*_FOR_READING, *["columns"] * with_columns)
    kept = without_records(own)
    return laid_over({name: kept[name] for name in sections if name in kept}, of_file)


def _changes(
    own: Stated, fresh: Stated, old: Table | None, new: NewStock, with_columns: bool
) -> Stated:
    """Return the edits that the settings need, from those that a new stock would get.

    They are how the file was read, the roles and settings of new columns, and answers to the
    reader's questions. ``None`` removes a key.
    """
    added = [name for name in by_year(new.table) if name not in (old or {})]
    changes: Stated = {"columns": {}}
    for section in ("index", "covariate"):
        stated = fresh.get(section, {})
        changes[section] = {
            n: stated[n] for n in added if n in stated.keys() - own.get(section, {})
        }
    table, known = fresh.get("table", {}), by_keys(own.get("table", {}))
    answers = without({key: table[key] for key in _ANSWERS if key in table}, *known)
    changes["table"] = answers | {key: table.get(key) for key in OF_THE_OLD_FILE}
    roles, had = fresh.get("columns", {}), own.get("columns", {})
    if with_columns:
        changes["columns"] = dict.fromkeys(had) | roles
    else:
        for role in ("catch", "effort", "indices"):
            if more := [title for title in roles.get(role, ()) if title in added]:
                before = listed(had[role]) if role in had else roles[role]
                changes["columns"][role] = list(dict.fromkeys([*before, *more]))
    changes["original"] = dict.fromkeys(own.get("original", {})) | fresh.get("original", {})
    return changes


def _remarks(kept: Stated, given: Stated, change: TableChange | None) -> list[Message]:
    """Return remarks on settings that were given in vain, or that were meant for another year."""
    own = by_keys(kept)
    of_file = [("columns",), ("original",), *(("table", key) for key in OF_THE_OLD_FILE)]
    asked = by_keys(without(given, *of_file))
    remarks = []
    if unused := [".".join(keys) for keys, item in asked.items() if own.get(keys) != item]:
        remarks.append(message("years.update.not_applied", names=unused))
    if change and change.years_added:
        if own.get(("table", "last_year"), change.years_added[-1]) < change.years_added[-1]:
            remarks.append(message("years.update.cut", year=own["table", "last_year"]))
        if stale := [key for key in _YEARLY if ("risk", key) in own]:
            remarks.append(message("years.update.yearly", names=stale))
    return remarks
