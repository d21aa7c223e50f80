"""The tidy table: one row a year, with the columns in a fixed order."""

from harvestfit.files import csv_text
from harvestfit.stock import Stock


def tidy_csv(stock: Stock) -> str:
    """Return ``year,catch``, any ``effort``, then each index and its ``<index>_se``."""
    columns = {"catch": stock.catch}
    if stock.effort is not None:
        columns["effort"] = stock.effort
    for index in stock.indices:
        columns[index.name] = index.values
        if index.se is not None:
            columns[f"{index.name}_se"] = index.se
    values = [column.tolist() for column in columns.values()]
    return csv_text(["year", *columns], zip(stock.years.tolist(), *values, strict=True))
