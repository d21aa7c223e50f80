"""From cells to a frame of records. Only impossible ones are dropped, and each kind is counted.

The frame has the columns ``year``, ``catch``, ``effort`` and ``rate``, one for each term, and
``sheet`` and ``row`` to say where a record came from.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from harvestfit.errors import InputError
from harvestfit.records import columns, roles
from harvestfit.records.record_set import RecordSet
from harvestfit.records.sheets import Sheet, check_size
from harvestfit.records.tally import Tally
from harvestfit.settings.records import RecordSettings, Squares
from harvestfit.text import message

_ODD_EFFORT = 20


def named_terms(settings: RecordSettings) -> dict[str, tuple[str, str]]:
    """Return the title and the role of each term, by its column in the frame, in model order."""
    grid = settings.area
    area = f"{grid.degrees:g}° × {grid.degrees:g}°" if isinstance(grid, Squares) else grid
    named = {"vessel": (settings.vessel, "vessel"), "area": (area, "area")}
    named |= {f"factor {title}": (title, "factor") for title in settings.factors}
    named |= {f"smooth {title}": (title, "smooth") for title in settings.smooth}
    return {column: (title, role) for column, (title, role) in named.items() if title}


def read_records(sheets: Sequence[Sheet], record_set: RecordSet, tally: Tally) -> pd.DataFrame:
    """Return every row that has a year and a catch, whatever else it lacks."""
    check_size(sum(len(sheet.frame) for sheet in sheets), sheets[0].place)
    frames = [_read(sheet, record_set).assign(sheet=at) for at, sheet in enumerate(sheets)]
    records = pd.concat(frames, ignore_index=True)
    if not record_set.settings.vessel and "vessel" in records and records["vessel"].isna().all():
        del records["vessel"]
    records = records.astype(dict.fromkeys(records.select_dtypes(exclude="number"), "category"))
    _check_files_apart(records, sheets)
    records = _of_one_species(records, record_set, sheets[0], tally)
    records = tally.drop(records, records["year"].isna(), "no_year").astype({"year": int})
    records = tally.drop(records, records["catch"].isna(), "no_catch")
    return tally.drop(records, records["catch"] < 0, "negative_catch")


def _read(sheet: Sheet, record_set: RecordSet) -> pd.DataFrame:
    stated = roles.with_roles(record_set, sheet).settings
    assert stated.year and stated.catch and stated.effort is not None
    efforts = [columns.numbers(sheet, title, record_set) for title in stated.effort]
    found = {
        "row": sheet.frame.index.to_numpy(),
        "digest": pd.util.hash_pandas_object(sheet.frame, index=False).to_numpy(),
        "year": columns.years(sheet, stated.year),
        "catch": columns.numbers(sheet, stated.catch, record_set),
        "effort": np.prod(np.maximum(efforts, 0), axis=0),
    }
    # Vessels are counted for confidentiality even where they are no term of the model.
    labelled = {"vessel": stated.vessel or roles.vessel_column(sheet)}
    labelled |= {"area": stated.area if isinstance(stated.area, str) else None}
    labelled |= {"species": roles.species_column(sheet)}
    found |= {name: columns.labels(sheet, title) for name, title in labelled.items() if title}
    if isinstance(stated.area, Squares):
        found["area"] = _squares(sheet, stated.area, record_set)
    dates = roles.date_column(sheet) or stated.year
    for title in stated.factors:
        if title in sheet.titles:
            found[f"factor {title}"] = columns.labels(sheet, title)
        else:
            found[f"factor {title}"] = columns.parts_of_year(sheet, dates, roles.PERIODS[title])
    found |= {f"smooth {t}": columns.numbers(sheet, t, record_set) for t in stated.smooth}
    if count := roles.count_column(sheet):
        found["count"] = columns.numbers(sheet, count, record_set)
    if "species" in found:
        found["date"] = columns.labels(sheet, dates)
    return pd.DataFrame(found)


def _squares(sheet: Sheet, grid: Squares, record_set: RecordSet) -> np.ndarray:
    """Name each record's square by its south-west corner. An impossible position has none."""
    north, east = (
        columns.numbers(sheet, title, record_set, is_position=True)
        for title in (grid.latitude, grid.longitude)
    )
    possible = (np.abs(north) <= 90) & (np.abs(east) <= 360)
    if 2 * possible.sum() < len(possible):
        raise record_set.refuse("area", message("records.error.not_degrees"))
    steps = np.floor(np.round(np.array([north, (east + 180) % 360 - 180]) / grid.degrees, 9))
    codes, corners = pd.factorize(np.where(possible, steps[0] + 1j * steps[1], np.nan))
    names = [f"{_bearing(c.real, 'NS')} {_bearing(c.imag, 'EW')}" for c in corners * grid.degrees]
    return np.array([*names, None], object)[codes]


def _bearing(degrees: float, sides: str) -> str:
    return f"{abs(degrees):g}{sides[int(degrees < 0)]}"


def _check_files_apart(records: pd.DataFrame, sheets: Sequence[Sheet]) -> None:
    """Refuse a file that is mostly a copy of an earlier one, whose catches would count twice."""
    first = records.groupby("digest")["sheet"].transform("first") if len(sheets) > 1 else 0
    for at, copied in (records["sheet"] != first).groupby(records["sheet"]).mean().items():
        if copied > 0.5:
            raise InputError(message("records.error.copy"), sheets[at].place)


def _of_one_species(
    records: pd.DataFrame, record_set: RecordSet, sheet: Sheet, tally: Tally
) -> pd.DataFrame:
    """Keep one species' rows, and a zero for each haul that caught only others."""
    wanted, title = record_set.settings.species, roles.species_column(sheet)
    if title is None and wanted is not None:
        raise record_set.refuse("species", message("records.error.no_species"))
    if title is None or (wanted is None and records["species"].nunique() < 2):
        return records
    chosen = records["species"] == (columns.label_of(wanted or "") or "")
    if not chosen.any():
        commonest = records["species"].value_counts().index[:10]
        raise record_set.config.ask(
            message("records.ask.species"),
            replace(sheet.place, column=title),
            *(record_set.choice(message("common.as_is", text=s), species=s) for s in commonest),
        )
    haul = records.columns.difference(["row", "digest", "catch", "count", "species"])
    ordered = records.loc[chosen.sort_values(ascending=False, kind="stable").index]
    records = tally.drop(records, ordered.duplicated(haul).sort_index() & ~chosen, "other_species")
    ours = chosen[records.index]
    amounts = records.columns.intersection(["catch", "count"])
    return records.assign(**{name: records[name].where(ours, 0) for name in amounts})


def usable(records: pd.DataFrame, settings: RecordSettings, tally: Tally) -> pd.DataFrame:
    """Return the records that have a catch rate and a value for every term."""
    records = tally.drop(records, records["effort"].isna(), "no_effort")
    records = tally.drop(records, records["effort"] == 0, "effort_not_positive")
    for column, (title, _) in named_terms(settings).items():
        is_square = column == "area" and isinstance(settings.area, Squares)
        kind = "no_position" if is_square else "no_value"
        records = tally.drop(records, records[column].isna(), kind, title=title)
    tally.flag(records[records["digest"].duplicated()], "repeats")
    if "count" in records:
        unweighed = (records["catch"] == 0) & (records["count"] > 0)
        tally.flag(records[unweighed], "count_without_weight")
    if "vessel" in records:
        usual = records.groupby(["vessel", "year"], observed=True)["effort"].transform("median")
        odd = np.abs(np.log(usual / usual.median())) > np.log(_ODD_EFFORT)
        tally.flag(records[odd], "odd_effort")
    return records.assign(rate=records["catch"] / records["effort"])
