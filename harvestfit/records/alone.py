"""Standardising records by themselves, for the command and for Python."""

import warnings
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from harvestfit.errors import InputError
from harvestfit.ingest.asking import speaking
from harvestfit.ingest.config import GivenSettings, load_config
from harvestfit.records import roles, standardising
from harvestfit.records.record_set import USUAL_NAME, RecordSet
from harvestfit.records.sheets import frame_sheet, sheets_of
from harvestfit.records.standardised import Standardised
from harvestfit.text import message


def standardise(records: Any, settings: GivenSettings = None) -> pd.DataFrame:
    """Return the index of a path or a DataFrame of records, with a row for each year.

    ``settings`` is a dict of the keys of ``[records.NAME]``, or the path of a file with one such
    section. With none, the terms are those that the headers suggest. The columns are ``year``,
    ``index``, ``se``, ``nominal`` and ``records``, and ``attrs["notes"]`` says what was done.
    An index that had to be split has the column ``part`` too, and gives a warning.
    """
    record_set, done = standardised_alone(records, settings)
    table, language = table_of(done), record_set.config.settings.language
    table.attrs["notes"] = [note.render(language) for note in done.notes]
    for note in done.notes:
        if note.key == "records.note.split":
            warnings.warn(note.render(language), stacklevel=2)
    return table


def table_of(done: Standardised) -> pd.DataFrame:
    table = pd.DataFrame([row.model_dump() for row in done.working.years]).astype({"se": float})
    parts = ["part"] if table["part"].nunique() > 1 else []
    return table[["year", "index", "se", "nominal", "records", *parts]]


def standardised_alone(records: Any, settings: GivenSettings) -> tuple[RecordSet, Standardised]:
    """Return the set of records that the arguments give, and its index in every year."""
    is_path = isinstance(records, str | PathLike)
    if not (is_path or isinstance(records, pd.DataFrame)):
        raise InputError(message("records.error.source", kind=type(records).__name__))
    if isinstance(settings, Mapping) and "records" not in settings:
        settings = {"records": {USUAL_NAME: settings}}
    paths = [Path(records).expanduser()] if is_path else []
    config = load_config(settings, paths)
    names = list(config.settings.records)
    with speaking(config.settings.language):
        if len(names) > 1 or (settings is not None and not names):
            raise config.refuse(["records"], message("records.error.one_set", count=len(names)))
        record_set = RecordSet(names[0] if names else USUAL_NAME, config)
        sheets = sheets_of(paths, record_set) if is_path else [frame_sheet(records)]
        if settings is None:
            record_set = roles.with_proposed_terms(record_set, sheets[0])
        return record_set, standardising.standardise(record_set, sheets, publish=False)
