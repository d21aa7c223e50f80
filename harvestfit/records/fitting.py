"""Fitting the records of years that can be compared, for their index and its working."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from harvestfit.arrays import Floats
from harvestfit.records import glm, index, working
from harvestfit.records.cleaning import named_terms
from harvestfit.records.columns import label_of
from harvestfit.records.periods import informative
from harvestfit.records.record_set import RecordSet
from harvestfit.records.tally import Tally
from harvestfit.records.terms import Term, terms_of
from harvestfit.text import message

_OUTLIER = 4.0
_RESIDUAL_POINTS = (0.05, 0.25, 0.5, 0.75, 0.95)


@dataclass(frozen=True)
class FittedPeriod:
    """One period's results, by year. ``steps`` and ``influence`` have a column for each term."""

    terms: list[Term]
    years: pd.DataFrame
    steps: pd.DataFrame
    influence: pd.DataFrame
    trend_se: float
    area_trends_p: float | None
    power: float | None
    filled: int


def fit_period(every: pd.DataFrame, record_set: RecordSet, tally: Tally) -> FittedPeriod:
    """Return the index of a period's records, and the index as each term is added."""
    settings, records = record_set.settings, informative(every, record_set, tally)
    named = named_terms(settings)
    if settings.area_trends:
        named["area trends"] = named["area"][0], "area_trends"
    terms, sizes = terms_of(records, named), _area_sizes(records, record_set)
    data = records["rate"].to_numpy(), records["effort"].to_numpy(), settings.family
    power = glm.tweedie_power(terms, *data[:2]) if settings.family == "tweedie" else None
    steps = [
        index.predicted(terms[:n], glm.fit_parts(terms[:n], *data, power), sizes)[0]
        for n in range(2, len(terms))
    ]
    model = glm.fit_parts(terms, *data, power)
    values, gradients = index.predicted(terms, model, sizes)
    moved = index.holding_error(terms, model, sizes)
    errors = index.covariance(terms, model, gradients, _groups(records)) + np.outer(moved, moved)

    years = every.groupby("year")["rate"].agg(nominal="mean", records="size")
    fitted_years = np.unique(records["year"])

    def by_year(series: list[Floats]) -> pd.DataFrame:
        return pd.DataFrame(dict(enumerate(series)), fitted_years).reindex(years.index)

    scaled = by_year([*steps, values]).fillna(0).apply(lambda each: each / each.mean())
    years["index"] = scaled.iloc[:, -1]
    years["se"] = pd.Series(np.sqrt(np.diag(errors).clip(0)), fitted_years)
    years["nominal"] /= years["nominal"].mean()
    years["residuals"] = _residuals(records, model[-1], tally)
    is_tested = settings.area is not None and not settings.area_trends
    return FittedPeriod(
        terms=terms[1:],
        years=years,
        steps=scaled,
        influence=by_year(working.influences(terms, model[-1])),
        trend_se=index.trend_se(fitted_years, errors),
        area_trends_p=working.area_trends_p(records, model[-1]) if is_tested else None,
        power=power,
        filled=int(np.sum(terms[-1].records.sum(axis=0) == 0)) if settings.area_trends else 0,
    )


def _groups(records: pd.DataFrame) -> NDArray[np.intp]:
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
    sizes = {label_of(area): size for area, size in stated.items()}
    if lacking := [area for area in areas if area not in sizes][:10]:
        raise record_set.refuse("area_weights", message("records.error.weights", areas=lacking))
    return np.array([sizes[area] for area in areas])


def _residuals(records: pd.DataFrame, size: glm.Regression, tally: Tally) -> pd.Series:
    """Return each year's percentiles of the residuals of its catches, and flag the outliers."""
    caught = records[size.used].assign(residual=size.scaled_residuals()).query("rate > 0")
    tally.flag(caught[caught["residual"].abs() > _OUTLIER], "outliers")
    by_year = caught.groupby("year")["residual"]
    return by_year.apply(lambda each: each.quantile(_RESIDUAL_POINTS).round(3).tolist())
