"""What ``add`` would write, for files that may hold records as well as tables."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from harvestfit.errors import InputError, Place
from harvestfit.history.tables import TableChange
from harvestfit.ingest import toml_text, updating
from harvestfit.ingest.adding import Batch, NewStock, file_stem, find_stocks, shared_name
from harvestfit.ingest.asking import fault, speaking
from harvestfit.ingest.config import Config, GivenSettings, load_config
from harvestfit.ingest.delimited import TextFile
from harvestfit.ingest.editing import present_files
from harvestfit.ingest.formats import plain
from harvestfit.ingest.new_files import file_texts
from harvestfit.ingest.record import Record
from harvestfit.ingest.sources import Source, open_files
from harvestfit.ingest.updating import Update, without_records
from harvestfit.records.record_set import MOST_BYTES, record_sets
from harvestfit.records.roles import looks_like_records
from harvestfit.records.stocks import assemble_with, from_files
from harvestfit.settings.layers import laid_over
from harvestfit.stock import Stock
from harvestfit.text import message

if TYPE_CHECKING:
    from harvestfit.records.copies import NewRecords


def plan(
    paths: Sequence[Path],
    settings: GivenSettings,
    name: str | None,
    only: Sequence[str],
    catch_only: bool,
    study: Path,
) -> Batch:
    """Return the new or updated stocks that the files give, for ``ingest.saving.save`` to write.

    Records make one stock, together with any tables that come with them.
    """
    logbooks = logbooks_among(paths, load_config(settings, paths, study))
    if not logbooks:
        return updating.plan(paths, settings, name, only, catch_only, study)
    from harvestfit.records.copies import new_records

    tables = [path for path in paths if path not in logbooks]
    given = load_config(settings, [*tables, *logbooks], study)
    name = name or (only[0] if only else shared_name(tables) if tables else logbooks[0].stem)
    stem, of_tables = file_stem(name), without_records(dict(given.own)) if given.own else None
    exists = bool(present_files(study, stem))
    present = load_config(None, [study / "data" / f"{stem}.csv"], study) if exists else None
    with speaking((present or given).settings.language):
        if present and present.settings.parameters:
            raise InputError(message("years.update.parameters"), Place(present.home))
        records = new_records(logbooks, given, present, study / "data" / stem)
        if present is None:
            record = _record_of(tables, of_tables, only, study) if tables else None
            return Batch([_new_stock(name, record, given, records, logbooks[0])])
        batch = updating.plan(tables, of_tables, stem, only, True, study) if tables else Batch()
        table = next((each for each in batch.stocks if isinstance(each, Update)), None)
        return Batch([_update(study, stem, table, present, records)])


def logbooks_among(paths: Sequence[Path], config: Config) -> list[Path]:
    """Return the files that hold records, and any others that the settings name as such."""
    sets = record_sets(config)
    named = {path.resolve(): path for each in sets for path in each.paths.values()}
    found = [path for path in paths if named.pop(path.resolve(), None) or looks_like_records(path)]
    largest = max(paths, key=_size)
    if not found and ((sets and not named) or _size(largest) > MOST_BYTES):
        found = [largest]
    return [*found, *named.values()]


def _size(path: Path) -> int:
    return path.stat().st_size if path.is_file() else 0


def _record_of(
    tables: Sequence[Path], settings: GivenSettings, only: Sequence[str], study: Path
) -> Record:
    found = [each for each in find_stocks(tables, settings, study) if not only or each.name in only]
    if len(found) != 1:
        raise fault(Place(str(tables[0])), "stock.one_name", count=len(found))
    return found[0].read()


def _stock(record: Record, name: str, records: "NewRecords") -> Stock:
    return assemble_with(lambda s: records.done.get(s.name) or from_files(s), record, name, {})


def _new_stock(
    name: str, table: Record | None, given: Config, records: "NewRecords", source: Path
) -> NewStock:
    record = table or Record.blank(str(source), given)
    stated = laid_over({"index": given.given().get("index", {})}, record.config.given())
    config = replace(record.config, home=given.home)
    record = replace(record, config=config.holding(stated | {"records": records.sections}))
    stock = _stock(record, name, records)
    text, settings = file_texts(record, stock, with_name=file_stem(name) != name)
    return NewStock(file_stem(name), stock, text if table else "", settings, copies=records.copies)


def _update(
    study: Path, stem: str, table: Update | None, present: Config, records: "NewRecords"
) -> Update:
    """Return the update of a stock's records, with that of its table if one came with them."""
    path, replaces = study / "data" / f"{stem}.csv", present_files(study, stem)
    text = toml_text.edited(
        table.settings if table else present.text, {"records": records.sections}
    )
    config = load_config(toml_text.parsed(text), [path], study)
    config = replace(config, home=str(path.with_name(f"{stem}.toml")), text=text)
    if table:
        source = Source(config, {str(path): TextFile(path, "UTF-8", table.table)})
    else:
        source = open_files([path.with_name(n) for n in replaces if n != f"{stem}.toml"], config)
    reads = plain.stocks(source).values() if source.files else ()
    record = next((read() for read in reads), Record.blank(str(config.home), config))
    change: TableChange | None = TableChange.between(records.before, records.after)
    if table:
        change = _together(table.change, TableChange.between(records.before, records.after))
    return Update(
        stem,
        _stock(record, stem, records),
        table.table if table else "",
        text,
        replaces=replaces,
        edits_settings=text != present.text,
        change=change,
        clash=None,
        remarks=table.remarks if table else [],
        copies=records.copies,
    )


def _together(of_table: TableChange | None, of_records: TableChange) -> TableChange | None:
    if of_table is None:
        return None
    pairs = zip(vars(of_table).values(), vars(of_records).values(), strict=True)
    return TableChange(*(list(dict.fromkeys(first + second)) for first, second in pairs))
