"""Which records a model can learn from, and which years it can compare."""

import numpy as np
import pandas as pd

from harvestfit.errors import Choice, InputError
from harvestfit.records.cleaning import named_terms
from harvestfit.records.record_set import MOST_LEVELS, RecordSet
from harvestfit.records.tally import Tally
from harvestfit.records.terms import codes_of, comparable_years, terms_of
from harvestfit.text import message
from harvestfit.text.numbers import spans


def check_model(records: pd.DataFrame, record_set: RecordSet, tally: Tally) -> None:
    """Refuse a model that these records cannot carry, before any of it is fitted."""
    settings, place, caught = record_set.settings, tally.places[0], records[records["rate"] > 0]
    if caught["year"].nunique() < 2:
        raise InputError(
            message(
                "records.error.few_years",
            ),
            place,
            _dropped(tally),
        )
    if settings.family == "lognormal" and len(caught) < len(records):
        cause = message("records.error.zeros", count=len(records) - len(caught))
        raise record_set.refuse("family", cause)
    levels = {"year": records["year"].nunique()}
    if 2 * levels["year"] > len(records):
        raise InputError(message("records.error.yearly"), place)
    for column, (title, role) in named_terms(settings).items():
        levels[column] = records[column].nunique() if role != "smooth" else 0
        if 2 * levels[column] > len(records):
            cause = message("records.error.level_a_row", title=title, count=levels[column])
            raise record_set.refuse("factors" if role == "factor" else role, cause)
    if sum(caught[column].nunique() for column in levels if levels[column]) > len(caught):
        raise InputError(message("records.error.few_catches", count=len(caught)), place)
    total = sum(levels.values()) + settings.area_trends * levels["year"] * levels.get("area", 0)
    if total > MOST_LEVELS:
        raise InputError(message("records.error.levels", count=total, most=MOST_LEVELS), place)


def _dropped(tally: Tally) -> list[InputError]:
    return [InputError(note) for note in tally.notes if note.key == "records.dropped.note"]


def comparable_periods(
    records: pd.DataFrame, record_set: RecordSet, tally: Tally
) -> list[pd.DataFrame]:
    """Return the records of each set of years that can be compared, the earliest first.

    If the old and the new vessels never fished in one year, a change in the stock cannot be told
    from the change of fleet, so each fleet's years are a period. So it is with any other term.
    """
    named, caught = named_terms(record_set.settings), records[records["rate"] > 0]
    terms = terms_of(caught, named)
    labels = pd.Series(codes_of(pd.Series(comparable_years(terms))), np.unique(caught["year"]))
    if labels.nunique() == 1:
        return [records]
    blamed = next(terms[n] for n in range(len(terms)) if comparable_years(terms[: n + 1]).any())
    alone = ~labels.duplicated(keep=False)
    if alone.mean() >= 0.5:
        key = "factors" if blamed.role == "factor" else blamed.role
        stated = getattr(record_set.settings, key)
        rest = [each for each in stated if each != blamed.name] if type(stated) is tuple else None
        choice: Choice = record_set.choice(message("records.choice.leave_out"), **{key: rest})
        cause = message("records.ask.confounded", title=blamed.name)
        raise record_set.config.ask(cause, tally.places[0], choice)
    lone = records["year"].isin(labels.index[alone])
    records, labels = tally.drop(records, lone, "lone_year", title=blamed.name), labels[~alone]
    # A year with no catch at all goes with the year before it.
    part = records["year"].map(labels.reindex(np.unique(records["year"])).ffill().bfill())
    parts = [each for _, each in records.groupby(part)]
    if len(parts) > 1:
        periods = [", ".join(spans(each["year"].unique().tolist())) for each in parts]
        tally.notes.append(message("records.note.split", title=blamed.name, periods=periods))
    return parts


def informative(records: pd.DataFrame, record_set: RecordSet, tally: Tally) -> pd.DataFrame:
    """Return the records without the years and the levels that never had a catch.

    Their effects would be minus infinity. Such a year's index is 0.
    """
    caught = records["rate"] > 0
    shares = caught.groupby(records["year"]).mean()
    if len(empty := shares.index[shares == 0]):
        tally.notes.append(message("records.note.only_zeros", years=spans(empty.tolist())))
    if len(full := shares.index[shares == 1]) and not caught[~records["year"].isin(empty)].all():
        tally.notes.append(message("records.note.no_zeros", years=spans(full.tolist())))
    records = records[~records["year"].isin(empty)]
    for column, (title, role) in named_terms(record_set.settings).items():
        if role != "smooth":
            never = records.groupby(column, observed=True)["rate"].transform("max") == 0
            records = tally.drop(records, never, "never_caught", title=title)
    if record_set.settings.vessel:
        tally.flag(records[~records["vessel"].duplicated(keep=False)], "vessel_once")
    return records
