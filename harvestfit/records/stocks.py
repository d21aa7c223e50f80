"""Reading a stock, with the indices and the catch that its records give beside its table's."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from harvestfit import ingest
from harvestfit.errors import Choice, InputError, Place
from harvestfit.ingest.asking import speaking
from harvestfit.ingest.assemble import assemble
from harvestfit.ingest.changes import changing
from harvestfit.ingest.config import GivenSettings, load_config
from harvestfit.ingest.record import Record
from harvestfit.records.record_set import RecordSet, record_sets
from harvestfit.records.roles import looks_like_records
from harvestfit.records.sheets import sheets_of
from harvestfit.settings.layers import laid_over
from harvestfit.settings.records import is_part_of
from harvestfit.stock import Index, Stock
from harvestfit.text import message

if TYPE_CHECKING:
    from harvestfit.records.standardised import Standardised

Standardiser = Callable[[RecordSet], "Standardised"]


def from_files(record_set: RecordSet) -> "Standardised":
    """Return the index of a set's files. Only this imports the libraries that fit it."""
    from harvestfit.records.standardising import standardise

    done = standardise(record_set, sheets_of(record_set.paths.values(), record_set))
    return done.model_copy(update={"inputs": record_set.digests()})


def read_stock(source: Any, settings: GivenSettings = None) -> Stock:
    """Read a stock from a table's path, a DataFrame, or the path of a ``.toml`` alone.

    ``settings`` is a path, a dict or a ``Settings``. By default it is the ``.toml`` beside the
    table with the same stem, if there is one. For a file in a study's ``data/``, they are laid over
    those of ``study.toml``. Any records that they name are standardised. Bad input raises
    ``InputError``.
    """
    return read_with(from_files, source, settings)


def read_with(standardised: Standardiser, source: Any, settings: GivenSettings = None) -> Stock:
    """Read a stock as ``read_stock`` does, with ``standardised`` giving the index of each set."""
    if isinstance(source, str | PathLike) and looks_like_records(path := Path(source).expanduser()):
        config = load_config(settings, [path])
        if isinstance(config.home, str) and any(each.has(path) for each in record_sets(config)):
            source, settings = config.home, None
        elif not config.settings.columns.catch:
            with speaking(config.settings.language):
                raise InputError(message("records.error.not_a_table"), Place(str(path)))
    return ingest.read_stock(source, settings, partial(assemble_with, standardised))


def assemble_with(
    standardised: Standardiser, record: Record, name: str, inputs: dict[str, str]
) -> Stock:
    """Return the stock of a table's series and of the records that its settings name."""
    if not (sets := record_sets(record.config)):
        return assemble(record, name, inputs)
    for record_set in sets:
        _check_beside(record, record_set, sets)
    done = {record_set.name: standardised(record_set) for record_set in sets}
    for set_name, each in done.items():
        record, inputs = _joined(record, set_name, each), inputs | each.inputs
    stock = assemble(record, name, inputs)

    def with_trend_se(index: Index) -> Index:
        for working in (each.working for n, each in done.items() if is_part_of(n, index.name)):
            part = next(row.part for row in working.years if row.year in stock.years[index.seen])
            return replace(index, trend_se=working.trend_se[part - 1])
        return index

    workings = {n: each.working.model_dump(mode="json") for n, each in done.items()}
    return replace(stock, indices=tuple(map(with_trend_se, stock.indices)), records=workings)


def _check_beside(record: Record, record_set: RecordSet, sets: list[RecordSet]) -> None:
    """Refuse records that would clash with the table, before any is read."""
    config, name = record.config, record_set.name
    if name in ("year", "catch", "effort", *record.indices, *["cpue"][: len(record.effort)]):
        raise config.refuse(["records", name], message("records.error.name_taken"))
    catches = any(record.catch.values()) + sum(bool(each.settings.whole_catch) for each in sets)
    if record_set.settings.whole_catch and catches > 1:
        raise record_set.refuse("whole_catch", message("records.error.two_catches"))
    if not catches and not record.years:
        choices = [Choice(message("records.choice.part_of_catch"))]
        if record_set.settings.whole_catch is None:
            choices.append(record_set.choice(message("records.choice.whole"), whole_catch=True))
        raise config.ask(message("records.ask.whole_catch"), Place(record.origin), *choices)
    if record.effort and "use" not in config.settings.of_index("cpue").model_fields_set:
        raise config.ask(
            message("records.ask.nominal_too"),
            Place(record.origin),
            Choice(message("records.choice.same_fleet"), {"index": {"cpue": {"use": False}}}),
            Choice(message("records.choice.other_fleet"), {"index": {"cpue": {"use": True}}}),
        )


def _joined(record: Record, name: str, done: "Standardised") -> Record:
    """Return the record with one more index, which the reader splits where its parts meet."""
    rows, stated = done.working.years, record.config.given()
    notes = [message("records.note.of", name=name, note=note) for note in done.notes]
    for before, after in pairwise(rows):
        if before.part != after.part:
            stated = laid_over(stated, changing([name], after.year, "split"))
    if done.catch is not None:
        stated = ({"unit": done.unit} if done.unit else {}) | stated
        notes.append(message("records.note.whole_catch", name=name))
    return replace(
        record,
        config=record.config.holding(stated),
        catch=record.catch if done.catch is None else {"catch": done.catch},
        indices=record.indices | {name: {row.year: row.index for row in rows}},
        errors=record.errors | {name: {row.year: row.se for row in rows if row.se is not None}},
        years=sorted({*record.years, *(done.catch or ()), *(row.year for row in rows)}),
        notes=(*record.notes, *notes),
    )
