"""From files and their settings to a ``Stock``, in three steps.

1. Cells. A file becomes a grid (``sources``), a table with years (``layout``), and columns
   (``stacking``). Each module in ``formats`` brings one layout of file this far.
2. Candidates. Each module in ``roles`` says which columns could have its role, on what evidence.
3. One decision. ``decision`` gives each column a role, or leaves a question. The numbers are then
   read (``record``), and set out by year (``assemble``).

Whatever is found in a file either cannot move the answer, and gets a note; or puts the table's
structure in doubt, and is a ``Question``; or is one odd value, and is left to ``checks``.
"""

from harvestfit.ingest.reader import read_stock
from harvestfit.ingest.sources import TABLE_SUFFIXES
from harvestfit.ingest.tidy import tidy_csv

__all__ = ["TABLE_SUFFIXES", "read_stock", "tidy_csv"]
