"""What results may show of the records: no year, and no year of an area, with too few vessels."""

import re
from collections.abc import Sequence

import pandas as pd

from harvestfit.arrays import rounded
from harvestfit.errors import Choice, Question
from harvestfit.records.record_set import RecordSet
from harvestfit.records.tally import Tally
from harvestfit.text import message
from harvestfit.text.numbers import spans

_FEWEST = 3


def is_private(records: pd.DataFrame, cell: list[str], record_set: RecordSet) -> pd.Series:
    """Say of each record whether its cell has too few vessels, or records if none is named."""
    counted, how = ("vessel", "nunique") if "vessel" in records else ("row", "size")
    counts = records.groupby(cell, observed=True)[counted].transform(how)
    return (counts < _FEWEST) & record_set.settings.confidential


def public_years(records: pd.DataFrame, record_set: RecordSet, tally: Tally) -> pd.DataFrame:
    """Return the records of the years that may be shown, unless those are the lesser part."""
    private = is_private(records, ["year"], record_set)
    if private.mean() > 0.5:
        raise _question("few_vessels", records[private], record_set, tally)
    return tally.drop(records, private, "few_vessels")


def yearly_catch(records: pd.DataFrame, record_set: RecordSet, tally: Tally) -> dict[int, float]:
    """Return the sum of each year's catches. A fit needs every year, so all must be public."""
    if (private := is_private(records, ["year"], record_set)).any():
        raise _question("private_catch", records[private], record_set, tally)
    return dict(rounded(records.groupby("year")["catch"].sum().to_dict()))


def _question(key: str, private: pd.DataFrame, record_set: RecordSet, tally: Tally) -> Question:
    return record_set.config.ask(
        message(f"records.ask.{key}", years=spans(private["year"].unique().tolist())),
        tally.places[0],
        Choice(message(f"records.choice.{key}")),
        record_set.choice(message("records.choice.public"), confidential=False),
    )


def coverage(
    records: pd.DataFrame, years: Sequence[int], record_set: RecordSet
) -> dict[str, list[int | None]]:
    """Return the records of each area in each year, for the cells that may be shown."""
    if "area" not in records:
        return {}
    shown = records[~is_private(records, ["year", "area"], record_set)]
    counts = shown.groupby(["area", "year"], observed=True).size().unstack(fill_value=0)
    counts = counts.reindex(columns=years, fill_value=0)
    areas = sorted(counts.index, key=lambda area: re.sub(r"\d+", lambda n: n[0].zfill(9), area))
    return {area: [int(count) or None for count in counts.loc[area]] for area in areas}
