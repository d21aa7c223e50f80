"""``[table] changes``: the years from which a series is in another unit, or is another series."""

import re
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harvestfit.arrays import Floats
from harvestfit.ingest.columns import matching
from harvestfit.ingest.config import Config
from harvestfit.ingest.setting_errors import nearest
from harvestfit.text import message

Years = NDArray[np.int64]


def changing(names: Iterable[str], year: int, how: str | float) -> dict[str, Any]:
    """Return the settings that say how some series change in a year."""
    return {"table": {"changes": {name: {str(year): how} for name in names}}}


def _is_about(stated: str, name: str) -> bool:
    """Say whether a setting names a series, or the survey of which that is one season."""
    return bool(matching(stated, [name])) or bool(re.fullmatch(f"{re.escape(stated)}_[1-4]", name))


def changed_in(config: Config, name: str) -> dict[int, str | float]:
    """Return the stated changes of one series, by year."""
    own = (
        by_year for key, by_year in config.settings.table.changes.items() if _is_about(key, name)
    )
    return dict(sorted((int(year), how) for by_year in own for year, how in by_year.items()))


def check_names(config: Config, names: list[str]) -> None:
    """Refuse a change that could not take effect."""
    for key in ("changes", "placeholders"):
        for stated in getattr(config.settings.table, key):
            known = names if key == "changes" else names[1:]
            if not any(_is_about(stated, name) for name in known) and not config.inherits(
                "table", key
            ):
                cause = message("misset.no_series", name=stated, hint=nearest(stated, known))
                raise config.refuse(["table", key], cause)
    if "split" in changed_in(config, "catch").values():
        raise config.refuse(["table", "changes"], message("misset.split_catch"))


def factors(config: Config, name: str, years: Years) -> Floats:
    """Return what each year's value of a series is to be multiplied by."""
    product = np.ones(len(years))
    for year, how in changed_in(config, name).items():
        product[years >= year] *= 1 if isinstance(how, str) else how
    return product


def periods(config: Config, name: str) -> dict[str, tuple[float, float]]:
    """Return the first and last year of each index that an index is split into, by its name.

    The latest keeps the name, so that a rule which follows the index goes on following it.
    """
    starts = [-np.inf, *(y for y, how in changed_in(config, name).items() if how == "split")]
    earlier = {f"{name}_to_{b - 1}": (a, b - 1) for a, b in pairwise(starts)}
    return {name: (starts[-1], np.inf)} | earlier


def split_names(config: Config, names: list[str]) -> list[str]:
    return [part for name in names for part in periods(config, name) if part != name]
