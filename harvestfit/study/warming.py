"""Filling numba's cache once, so that jobs side by side do not each compile the same kernels."""

from pathlib import Path

import numba
from filelock import FileLock

from harvestfit import assessment
from harvestfit.files import write_whole
from harvestfit.ingest import read_stock
from harvestfit.settings import Settings
from harvestfit.study.bundled import EXAMPLE, code_stamp
from harvestfit.study.work import PRIVATE
from harvestfit.theory.step import quota_step

_BRIEF = Settings.model_validate(
    {"columns": {"effort": ["boats", "days"]}, "sampler": {"ess": 400}}
)


def warm() -> None:
    """Put the example briefly through the compiled stages, unless the cache has been filled."""
    if (cache := quota_step.stats.cache_path) is None:  # type: ignore[attr-defined]
        return
    stamp = Path(cache) / "harvestfit-warm"
    code = f"{code_stamp()} {numba.__version__}".encode()
    with FileLock(PRIVATE / "compiling"):
        if stamp.is_file() and stamp.read_bytes() == code:
            return
        stock = read_stock(EXAMPLE[0], _BRIEF)
        assessment.least_squares(stock, assessment.population(stock))
        assessment.fit(stock)
        write_whole(stamp, code)
