"""The tidy table: one row a year, with the columns in a fixed order."""

import numpy as np

from harvestfit.files import csv_text
from harvestfit.ingest.headers import Kind, kind_of
from harvestfit.stock import Stock


def tidy_csv(stock: Stock) -> str:
    """Return ``year,catch``, any ``effort``, then each index and its ``<index>_se``.

    An index whose name does not say that it is one gets an ``_se`` even if that is empty. The
    pair marks it as an index, so the table reads back with no settings.
    """
    columns = {"catch": stock.catch}
    if stock.effort is not None:
        columns["effort"] = stock.effort
    for index in stock.indices:
        columns[index.name] = index.values
        if index.se is not None:
            columns[f"{index.name}_se"] = index.se
        elif kind_of(index.name) is not Kind.INDEX:
            columns[f"{index.name}_se"] = np.full(len(stock.years), np.nan)
    values = [column.tolist() for column in columns.values()]
    return csv_text(["year", *columns], zip(stock.years.tolist(), *values, strict=True))
