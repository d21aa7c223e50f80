"""The values learnt from stocks with a full assessment, which ``learnt.json`` holds.

``scripts/learn_priors.py`` writes that file, and names its source in it.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from harvestfit.model.history import CatchHistory

FILE = Path(__file__).with_name("learnt.json")
_values: dict[str, Any] = json.loads(FILE.read_bytes())


def learnt(name: str) -> Any:
    """Return the entry of ``learnt.json`` with this name."""
    return _values[name]


def centre(regression: dict[str, float], history: CatchHistory) -> Any:
    """Return the centre of a prior on a log, for a stock with such catches."""
    by_start, by_recent = regression.get("by_start", 0.0), regression.get("by_recent", 0.0)
    return regression["centre"] + by_start * history.start + by_recent * history.recent


def scale(regression: dict[str, float], history: CatchHistory) -> Any:
    """Return that prior's spread."""
    return regression["scale"] * np.exp(regression.get("log_scale_by_start", 0.0) * history.start)


@contextmanager
def using(values: dict[str, Any]) -> Iterator[None]:
    """Put other values in place for a while, as learning and cross-validation need."""
    kept = dict(_values)
    _values.update(values)
    try:
        yield
    finally:
        _values.update(kept)
