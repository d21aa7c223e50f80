"""The model's terms as sparse columns, and which years they leave comparable."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import linalg, sparse
from scipy.interpolate import CubicSpline
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import cdist

from harvestfit.arrays import Floats

_KNOTS = (0.01, 0.25, 0.5, 0.75, 0.99)
_FREE_SD = 100.0
"""The prior sd of an effect. It only keeps finite a level that never has a zero."""
_AREA_YEAR_SD = 1.0
"""The prior sd of an area's departure from a year's effect, so that it is 0 where unfished."""


@dataclass(frozen=True)
class Term:
    """A term's columns for the ``records``, and for the ``grid`` of each year in each area."""

    name: str
    role: str
    records: sparse.csr_array
    grid: sparse.csr_array
    prior_sd: float = _FREE_SD

    @property
    def levels(self) -> int:
        return int(self.records.shape[1])


def indicators(codes: NDArray[np.integer], levels: int | None = None) -> sparse.csr_array:
    """Return a row for each code, with a 1 in the column of its level."""
    count = len(codes)
    entries = np.ones(count), codes.astype(np.int32), np.arange(count + 1, dtype=np.int32)
    return sparse.csr_array(entries, shape=(count, levels or int(codes.max()) + 1))


def codes_of(column: pd.Series) -> NDArray[np.intp]:
    """Number the values that occur from 0, in their sorted order."""
    return np.asarray(pd.factorize(column, sort=True)[0])


def terms_of(records: pd.DataFrame, named: Mapping[str, tuple[str, str]]) -> list[Term]:
    """Return the year's term, then one for each column in ``named``, given its title and role.

    Every level is a column, with no intercept: the priors settle what that leaves open. On the
    grid, a factor is at its commonest level and a curve at the median, among records with a catch.
    """
    caught, year = records["rate"].to_numpy() > 0, codes_of(records["year"])
    area = codes_of(records["area"]) if "area" in records else np.zeros_like(year)
    years, areas = year.max() + 1, area.max() + 1
    cells = np.arange(years * areas)
    terms = [Term("year", "year", indicators(year), indicators(cells // areas))]
    for column, (title, role) in named.items():
        if role == "area":
            terms.append(Term(title, role, indicators(area), indicators(cells % areas)))
        elif role == "area_trends":
            columns = indicators(year * areas + area, len(cells))
            terms.append(Term(title, role, columns, indicators(cells), _AREA_YEAR_SD))
        else:
            columns, typical = (_curve if role == "smooth" else _factor)(records[column], caught)
            grid = sparse.kron(np.ones((len(cells), 1)), sparse.csr_array([typical]), format="csr")
            terms.append(Term(title, role, columns, grid))
    return terms


def _factor(column: pd.Series, caught: NDArray[np.bool_]) -> tuple[sparse.csr_array, Floats]:
    columns = indicators(codes_of(column))
    catches, zeros = columns.T @ caught, columns.T @ ~caught
    # At a level that never has a zero the chance of a catch is 1, whatever the year.
    commonest = np.argmax(catches * (zeros > 0) if zeros.any() else catches)
    return columns, (np.arange(len(catches)) == commonest).astype(float)


def _curve(column: pd.Series, caught: NDArray[np.bool_]) -> tuple[sparse.csr_array, Floats]:
    """Return a natural cubic spline, which is level beyond the 1st and 99th percentiles."""
    values = column.to_numpy()
    knots = np.unique(np.quantile(values[caught], _KNOTS, method="nearest"))
    if len(knots) < 2:
        return sparse.csr_array(np.ones((len(values), 1))), np.ones(1)
    basis = CubicSpline(knots, np.eye(len(knots)), bc_type="natural")
    columns = sparse.csr_array(basis(np.clip(values, knots[0], knots[-1])))
    return columns, basis(np.median(values[caught]))


def joined(blocks: Sequence[sparse.csr_array]) -> sparse.csr_array:
    return sparse.hstack(blocks, format="csr")


def comparable_years(terms: Sequence[Term]) -> NDArray[np.int32]:
    """Return a label for each year. Two years can be compared only if they share one.

    The difference of two years' effects is estimable if no vector b with X b = 0 changes it.
    """
    matrix = joined([term.records for term in terms if term.role != "area_trends"])
    _, null = linalg.eigh((matrix.T @ matrix).toarray(), subset_by_value=(-np.inf, 1e-6))
    years = null[: terms[0].levels]
    return np.asarray(connected_components(cdist(years, years) < 1e-5)[1])
