"""The steps from a set of records to its index, in order."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from harvestfit.arrays import Floats, rounded
from harvestfit.errors import Choice
from harvestfit.ingest import headers
from harvestfit.records import columns, glm, index, parts, roles, working
from harvestfit.records.cleaning import Tally, named_terms, read_records, usable
from harvestfit.records.record_set import RecordSet
from harvestfit.records.sheets import Sheet
from harvestfit.records.standardised import Standardised
from harvestfit.records.terms import Term, terms_of
from harvestfit.seeds import one_thread
from harvestfit.text import Message, message
from harvestfit.text.numbers import spans
from harvestfit.text.stored import worded

_OUTLIER = 4.0
_TRENDS_DIFFER = 0.01
_RESIDUAL_POINTS = (0.05, 0.25, 0.5, 0.75, 0.95)


@dataclass(frozen=True)
class _Fitted:
    """One part's results. Each of its frames has a row for each year."""

    terms: list[Term]
    years: pd.DataFrame
    steps: pd.DataFrame
    influence: pd.DataFrame
    trend_se: float
    area_trends_p: float | None
    power: float | None
    filled: int


def standardise(
    record_set: RecordSet, sheets: Sequence[Sheet], publish: bool = True
) -> Standardised:
    """Return a set's index and its working.

    With ``publish``, the years of too few vessels are left out, as they must be from results.
    """
    record_set = roles.with_roles(record_set, sheets[0])
    settings, tally = record_set.settings, Tally([sheet.place for sheet in sheets])
    records = read_records(sheets, record_set, tally)
    catch = _whole_catch(records, record_set, tally) if settings.whole_catch and publish else None
    records = usable(records, settings, tally)
    if settings.confidential:
        few = ~working.enough_vessels(records, ["year"])
        if publish:
            _refuse_if(few.mean() > 0.5, "few_vessels", records[few], record_set, tally)
            records = tally.drop(records, few, "few_vessels")
        else:
            tally.flag(records[few], "few_vessels")
    parts.check_model(records, record_set, tally)
    with one_thread():
        each_part = parts.comparable_parts(records, record_set, tally)
        fitted = [_fit(each, record_set, tally) for each in each_part]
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
        "coverage": working.coverage(records, years.index.tolist(), settings.confidential),
        "area_trends_p": min(1.0, len(tested) * min(tested)) if tested else None,
        "filled": sum(each.filled for each in fitted),
    }
    summary |= worded("notes", [*_model_notes(record_set, summary), *tally.notes], "en")
    unit = headers.unit_of(settings.catch or "")
    return Standardised(working=rounded(summary), catch=catch, unit=unit)


def _refuse_if(
    fault: bool, key: str, few: pd.DataFrame, record_set: RecordSet, tally: Tally
) -> None:
    if fault:
        raise record_set.config.ask(
            message(f"records.ask.{key}", years=spans(few["year"].unique().tolist())),
            tally.places[0],
            Choice(message(f"records.choice.{key}")),
            record_set.choice(message("records.choice.public"), confidential=False),
        )


def _whole_catch(records: pd.DataFrame, record_set: RecordSet, tally: Tally) -> dict[int, float]:
    """Return each year's sum, with the records that give no catch rate."""
    if record_set.settings.effort == ():
        raise record_set.refuse("whole_catch", message("records.error.sum_of_rates"))
    few = records[~working.enough_vessels(records, ["year"]) & record_set.settings.confidential]
    _refuse_if(len(few) > 0, "private_catch", few, record_set, tally)
    return dict(rounded(records.groupby("year")["catch"].sum().to_dict()))


def _fit(every: pd.DataFrame, record_set: RecordSet, tally: Tally) -> _Fitted:
    settings, records = record_set.settings, parts.informative(every, record_set, tally)
    named = named_terms(settings)
    if settings.area_trends:
        named["area trends"] = named["area"][0], "area_trends"
    terms, sizes = terms_of(records, named), _area_sizes(records, record_set)
    data = records["rate"].to_numpy(), records["effort"].to_numpy(), settings.family
    model = glm.fit_parts(terms, *data)
    power = model[-1].family.power if settings.family == "tweedie" else None
    values, gradients = index.predicted(terms, model, sizes)
    errors = index.covariance(terms, model, gradients, _groups(records))
    moved = index.holding_error(terms, model, sizes)
    errors += np.outer(moved, moved)
    steps = [
        index.predicted(terms[:n], glm.fit_parts(terms[:n], *data, power), sizes)[0]
        for n in range(2, len(terms))
    ]
    years = every.groupby("year")["rate"].agg(nominal="mean", records="size")
    fitted_years = np.unique(records["year"])

    def by_year(series: list[Floats]) -> pd.DataFrame:
        return pd.DataFrame(dict(enumerate(series)), fitted_years).reindex(years.index)

    scaled = by_year([*steps, values]).fillna(0).apply(lambda each: each / each.mean())
    years["index"] = scaled.iloc[:, -1]
    years["se"] = pd.Series(np.sqrt(np.diag(errors).clip(0)), fitted_years)
    years["nominal"] /= years["nominal"].mean()
    years["residuals"] = _residuals(records, model[-1], tally)
    cells = records.groupby(["year", "area"], observed=True).ngroups if settings.area_trends else 0
    is_tested = settings.area is not None and not settings.area_trends
    return _Fitted(
        terms[1:],
        years,
        scaled,
        by_year(working.influences(terms, model[-1])),
        index.trend_se(fitted_years.astype(float), errors),
        working.area_trends_p(records, model[-1]) if is_tested else None,
        power,
        terms[-1].levels - cells if settings.area_trends else 0,
    )


def _groups(records: pd.DataFrame) -> np.ndarray:
    """Number the groups of records that are alike: those of one vessel, or else area, and year."""
    for column in ("vessel", "area"):
        if column in records and records[column].nunique() > 1:
            groups = records.groupby([column, "year"], observed=True, dropna=False)
            return np.asarray(groups.ngroup())
    return np.arange(len(records))


def _area_sizes(records: pd.DataFrame, record_set: RecordSet) -> Floats:
    areas = records["area"].drop_duplicates().sort_values() if "area" in records else [""]
    if not (stated := record_set.settings.area_weights):
        return np.ones(len(areas))
    sizes = {columns.label_of(area): size for area, size in stated.items()}
    if lacking := [area for area in areas if area not in sizes]:
        raise record_set.refuse(
            "area_weights", message("records.error.weights", areas=lacking[:10])
        )
    return np.array([sizes[area] for area in areas])


def _residuals(records: pd.DataFrame, size: glm.Regression, tally: Tally) -> pd.Series:
    """Return each year's percentiles of the residuals of its catches, and flag the outliers."""
    caught = records[size.used].assign(residual=size.scaled_residuals()).query("rate > 0")
    tally.flag(caught[caught["residual"].abs() > _OUTLIER], "outliers")
    by_year = caught.groupby("year")["residual"]
    return by_year.apply(lambda each: each.quantile(_RESIDUAL_POINTS).round(3).tolist())


def _term_rows(fitted: Sequence[_Fitted], years: pd.Index) -> list[dict[str, object]]:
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


def _model_notes(record_set: RecordSet, summary: dict) -> list[Message]:
    """Say which columns were read and which model was fitted, and what it found of the areas."""
    stated, p = record_set.settings, summary["area_trends_p"]
    rate = f'"{stated.catch}"' + "".join(f' ÷ "{title}"' for title in stated.effort or ())
    notes = [message("records.note.read", count=summary["rows"], year=stated.year, rate=rate)]
    terms = [term_name(row["name"], row["role"]) for row in summary["terms"]]
    family = message(f"records.family.{summary['family']}", power=summary["power"])
    notes.append(
        message("records.note.model", family=family, terms=[message("records.year"), *terms])
    )
    if summary["filled"]:
        notes.append(message("records.note.filled", count=summary["filled"]))
    if p is not None and p < _TRENDS_DIFFER:
        notes.append(message("records.note.trends_differ"))
    return notes


def term_name(title: str, role: str) -> Message:
    return message(f"records.term.{role}", title=title)
