"""From a table and its settings to a ``Stock``."""

from harvestfit.ingest.reader import TABLE_SUFFIXES, read_stock
from harvestfit.ingest.tidy import tidy_csv

__all__ = ["TABLE_SUFFIXES", "read_stock", "tidy_csv"]
