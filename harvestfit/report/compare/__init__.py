"""What changed between two results of a stock, and how far that moved status and advice."""

from harvestfit.report.compare.changes import comparison
from harvestfit.report.compare.reading import read_result
from harvestfit.report.compare.wording import describe

__all__ = ["comparison", "describe", "read_result"]
