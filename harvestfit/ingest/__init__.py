"""From a table and its settings to a ``Stock``.

A file becomes a grid of cells (``delimited``, ``workbook``), a table (``layout``), columns with
roles (``columns``, ``roles``), a record of numbers (``record``) and a stock (``assemble``).
Each module in ``formats`` brings one layout of file to the stage of columns.
"""

from harvestfit.ingest.reader import read_stock
from harvestfit.ingest.sources import TABLE_SUFFIXES
from harvestfit.ingest.tidy import tidy_csv

__all__ = ["TABLE_SUFFIXES", "read_stock", "tidy_csv"]
