"""Finished assessments as Python objects, for scripts and notebooks. See docs/python.md."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path

from harvestfit import results
from harvestfit.assessment import Progress, run_stages
from harvestfit.errors import InputError
from harvestfit.notebook.assessment import Assessment
from harvestfit.notebook.comparison import Comparison
from harvestfit.stock import Stock

__all__ = ["Assessment", "assess", "compare", "load"]


def assess(
    stock: Stock, seed: int | None = None, *, progress: Progress | None = None
) -> Assessment:
    """Fit and check a stock, and advise a catch. ``progress`` is called with each stage's name."""
    return Assessment(run_stages(stock, seed, progress))


def _folder(path: object, wanted: str) -> Path:
    if not isinstance(path, str | PathLike):
        raise InputError(f"expected {wanted}, not {type(path).__name__}")
    return Path(path).expanduser()


def load(folder: Path | str) -> Assessment:
    """Open one stock's results folder, from this release or an earlier one."""
    from harvestfit.report.compare.reading import check_folder

    path = _folder(folder, "the path of a results folder")
    check_folder(path)
    return Assessment(results.load(path))


def compare(old: Assessment | Path | str, new: Assessment | Path | str) -> Comparison:
    """Say what changed between two assessments, or two results folders, and why."""
    from harvestfit.report.compare.reading import read_current, read_result

    def stored(side: object, read: Callable[[Path], results.Stored]) -> results.Stored:
        if isinstance(side, Assessment):
            return side.stored
        return read(_folder(side, "an assessment or the path of a results folder"))

    return Comparison(stored(old, read_result), stored(new, read_current))
