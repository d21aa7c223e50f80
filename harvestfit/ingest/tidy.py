"""The tidy table: one row a year, with the columns in a fixed order."""

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.files import csv_text
from harvestfit.ingest.decision import unclear_indices
from harvestfit.stock import Index, Stock


def tidy_csv(stock: Stock) -> str:
    """Return ``year,catch``, any ``effort``, each index and its ``<index>_se``, then covariates.

    An index that would not be taken for one gets an ``_se`` even if that is empty. The pair marks
    it as an index, so the table reads back with no ``[columns]``.
    """
    years = stock.years.tolist()

    def by_year(values: Floats) -> dict[float, float]:
        return {y: v for y, v in zip(years, values.tolist(), strict=True) if not np.isnan(v)}

    columns = {"catch": by_year(stock.catch)}
    if stock.effort is not None:
        columns["effort"] = by_year(stock.effort)
    indices = {index.name: by_year(_with_zeros(index, stock)) for index in stock.indices}
    unclear = unclear_indices(indices, columns)
    for index in stock.indices:
        columns[index.name] = indices[index.name]
        if index.se is not None or index.name in unclear:
            columns[f"{index.name}_se"] = {} if index.se is None else by_year(index.se)
    for name, values in stock.covariates.items():
        columns[name] = by_year(values) | dict(stock.covariates_outside.get(name, {}).items())
    every = sorted(
        {*years, *(year for values in stock.covariates_outside.values() for year in values)}
    )
    rows = ([year, *(values.get(year) for values in columns.values())] for year in every)
    return csv_text(["year", *columns], rows)


def _with_zeros(index: Index, stock: Stock) -> Floats:
    """Write the zeros where they count: if the index ends in one, or the settings speak of them."""
    if index.zero is None:
        return index.values
    ends_in_zero = index.zero[index.zero | index.seen][-1:].any()
    is_stated = stock.settings.of_index(index.name).zeros is not None
    return np.where(index.zero, 0.0, index.values) if ends_in_zero or is_stated else index.values
