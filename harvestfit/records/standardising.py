"""The steps from a set of records to its index, in order."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from harvestfit.arrays import rounded
from harvestfit.ingest import headers
from harvestfit.records import confidentiality, index, periods, roles
from harvestfit.records.cleaning import read_records, usable
from harvestfit.records.fitting import FittedPeriod, fit_period
from harvestfit.records.record_set import RecordSet
from harvestfit.records.sheets import Sheet
from harvestfit.records.standardised import Standardised
from harvestfit.records.tally import Tally
from harvestfit.text import Message, message
from harvestfit.text.stored import worded

_TRENDS_DIFFER = 0.01


def standardise(
    record_set: RecordSet, sheets: Sequence[Sheet], publish: bool = True
) -> Standardised:
    """Return a set's index and its working.

    With ``publish``, the years of too few vessels are left out, as they must be from results.
    """
    record_set = roles.with_roles(record_set, sheets[0])
    settings, tally = record_set.settings, Tally([sheet.place for sheet in sheets])
    records, catch = read_records(sheets, record_set, tally), None
    if settings.whole_catch and publish:
        if not settings.effort:
            raise record_set.refuse("whole_catch", message("records.error.sum_of_rates"))
        catch = confidentiality.yearly_catch(records, record_set, tally)
    records = usable(records, settings, tally)
    if publish:
        records = confidentiality.public_years(records, record_set, tally)
    else:
        private = confidentiality.is_private(records, ["year"], record_set)
        tally.flag(records[private], "few_vessels")
    periods.check_model(records, record_set, tally)
    with threadpool_limits(1):  # glum's sums, like BLAS's, round by the number of threads.
        comparable = periods.comparable_periods(records, record_set, tally)
        fitted = [fit_period(each, record_set, tally) for each in comparable]
    years = pd.concat([each.years.assign(part=n) for n, each in enumerate(fitted, 1)]).sort_index()
    tested = [each.area_trends_p for each in fitted if each.area_trends_p is not None]
    is_plain = settings.family == "delta-lognormal" and (records["rate"] > 0).all()
    summary = {
        "family": "lognormal" if is_plain else settings.family,
        "power": fitted[-1].power,
        "rows": sum(len(sheet.frame) for sheet in sheets),
        "dropped": dict(tally.dropped),
        "flagged": dict(tally.flagged),
        "years": years.reset_index().astype(object).where(pd.notna, None).to_dict("records"),
        "terms": _term_rows(fitted, years.index),
        "trend_se": [each.trend_se for each in fitted],
        "coverage": confidentiality.coverage(records, years.index.tolist(), record_set),
        "area_trends_p": min(1.0, len(tested) * min(tested)) if tested else None,
        "filled": sum(each.filled for each in fitted),
    }
    summary |= worded("notes", [*_model_notes(record_set, summary), *tally.notes], "en")
    unit = headers.unit_of(settings.catch or "")
    return Standardised(working=rounded(summary), catch=catch, unit=unit)


def _term_rows(fitted: Sequence[FittedPeriod], years: pd.Index) -> list[dict[str, object]]:
    steps = pd.concat([each.steps for each in fitted]).loc[years]
    influence = pd.concat([each.influence for each in fitted]).loc[years]
    rows: list[dict[str, object]] = []
    for at, term in enumerate(fitted[0].terms):
        logs = np.log(influence[at].dropna())
        rows.append(
            {
                "name": term.name,
                "role": term.role,
                "levels": max(each.terms[at].levels for each in fitted),
                "index": steps[at].tolist(),
                "influence": influence[at].tolist(),
                "influence_trend": np.expm1(index.slope_weights(logs.index.to_numpy()) @ logs),
            }
        )
    return rows


def _model_notes(record_set: RecordSet, summary: dict[str, Any]) -> list[Message]:
    """Say which columns were read and which model was fitted, and what it found of the areas."""
    stated, p = record_set.settings, summary["area_trends_p"]
    rate = f'"{stated.catch}"' + "".join(f' ÷ "{title}"' for title in stated.effort or ())
    notes = [message("records.note.read", count=summary["rows"], year=stated.year, rate=rate)]
    terms = [message(f"records.term.{row['role']}", title=row["name"]) for row in summary["terms"]]
    terms.insert(0, message("records.year"))
    family = message(f"records.family.{summary['family']}", power=summary["power"])
    notes.append(message("records.note.model", family=family, terms=terms))
    if summary["filled"]:
        notes.append(message("records.note.filled", count=summary["filled"]))
    if p is not None and p < _TRENDS_DIFFER:
        notes.append(message("records.note.trends_differ"))
    return notes
