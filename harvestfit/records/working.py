"""What shows how an index came about: each term's influence, and whether areas differ."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import sparse, stats
from scipy.sparse.linalg import lsqr

from harvestfit.arrays import Floats
from harvestfit.records.glm import Regression
from harvestfit.records.index import variance_of_means
from harvestfit.records.terms import Term, codes_of, indicators, joined


def influences(terms: Sequence[Term], part: Regression) -> list[Floats]:
    """Return, for each term but the year, the factor by which it raises each year's catch rate.

    That is exp of the term's mean effect over the year's records, less its mean over all records
    (Bentley and others 2012, https://doi.org/10.1093/icesjms/fsr174).
    """
    years = terms[0].records[part.used]
    blocks = np.split(part.coefficients, np.cumsum([term.levels for term in terms[:-1]]))
    effects = [(term.records @ b)[part.used] for term, b in zip(terms, blocks, strict=True)]
    return [np.exp(years.T @ (e - e.mean()) / years.sum(axis=0)) for e in effects[1:]]


def area_trends_p(records: pd.DataFrame, part: Regression) -> float | None:
    """Return the p-value of the test that all areas share one trend, if it can be made.

    It is an F test of a slope for each area, on the mean residual of each area in each year, so
    that a patchy year is not taken for a trend.
    """
    weights, residuals = part.working
    cells = records.loc[part.used, ["year", "area"]].assign(
        weight=weights, score=weights * residuals
    )
    cells = cells.groupby(["year", "area"], observed=True, as_index=False).sum()
    slopes = (cells["area"].value_counts() > 1).sum() - 1
    freedom = len(cells) - cells["year"].nunique() - cells["area"].nunique() + 1 - slopes
    if min(slopes, freedom) < 1 or part.dispersion < 1e-12:
        return None
    weight, mean = cells["weight"].to_numpy(), (cells["score"] / cells["weight"]).to_numpy()
    scale = variance_of_means(mean, weight, part.dispersion) ** -0.5
    years, areas = (indicators(codes_of(cells[name])) for name in ("year", "area"))
    since = sparse.diags_array(stats.zscore(cells["year"].to_numpy()))
    shared, apart = (
        lsqr(sparse.diags_array(scale) @ joined(blocks), scale * mean)[3] ** 2
        for blocks in ([years, areas], [years, areas, since @ areas])
    )
    return float(stats.f.sf((shared / apart - 1) * freedom / slopes, slopes, freedom))
