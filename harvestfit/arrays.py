"""The array type, and the quantiles in which every uncertain result is given."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Quantiles = dict[str, float | None]

LEVELS = {
    "q025": 0.025,
    "q05": 0.05,
    "q25": 0.25,
    "q50": 0.5,
    "q75": 0.75,
    "q95": 0.95,
    "q975": 0.975,
}


_USUAL_LEVELS = tuple(LEVELS.values())


def finite(value: float) -> float | None:
    """Return the value as JSON can hold it: ``None`` if it is unbounded or missing."""
    return float(value) if np.isfinite(value) else None


def or_infinite(value: float | None) -> float:
    """Undo ``finite`` for a value that can only be unbounded above."""
    return np.inf if value is None else value


def midpoints(size: int, count: int) -> NDArray[np.intp]:
    """Return the middle position of each of ``count`` equal parts. They repeat if ``size`` is less.

    >>> midpoints(10, 2).tolist(), midpoints(2, 4).tolist()
    ([2, 7], [0, 0, 1, 1])
    """
    return ((np.arange(count) + 0.5) * size / count).astype(np.intp)


def evenly_spaced(size: int, most: int) -> NDArray[np.intp]:
    """Return at most so many positions out of ``size``, with the first and the last."""
    return np.linspace(0, size - 1, min(size, most)).round().astype(np.intp)


def quantile_table(draws: ArrayLike, levels: ArrayLike = _USUAL_LEVELS) -> Floats:
    """Return the quantiles at these levels over the first axis. Infinite draws are allowed."""
    ordered = np.sort(np.asarray(draws, dtype=float).T, axis=-1).T
    position = np.asarray(levels) * (len(ordered) - 1)
    low, high = ordered[np.floor(position).astype(int)], ordered[np.ceil(position).astype(int)]
    share = (position % 1).reshape(-1, *[1] * (ordered.ndim - 1))
    with np.errstate(invalid="ignore"):
        return np.where(low == high, low, low + share * (high - low))


def labelled(column: Floats) -> Quantiles:
    """Name one column of a quantile table."""
    return {name: finite(value) for name, value in zip(LEVELS, column, strict=True)}


def quantiles(draws: ArrayLike) -> Quantiles:
    """Return the named quantiles of the draws, with ``None`` for an infinite one.

    >>> quantiles([1.0, 2.0, 3.0, np.inf, np.inf])["q50"]
    3.0
    """
    return labelled(quantile_table(np.ravel(draws)))


def rounded(value: Any) -> Any:
    """Return a copy that strict JSON can hold, with numbers to ten significant digits.

    >>> rounded({"a": (1 / 3, np.inf), "b": np.int64(2)})
    {'a': [0.3333333333, None], 'b': 2}
    """
    if isinstance(value, dict):
        return {key: rounded(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [rounded(entry) for entry in value]
    if isinstance(value, float | np.floating):
        return finite(float(f"{value:.10g}"))
    return value.item() if isinstance(value, np.generic) else value


def spread(draws: Floats) -> float:
    """Return the upper end of the draws' 95% range over the lower end."""
    low, high = np.quantile(draws, [0.025, 0.975])
    return float(high / low) if low > 0 else math.inf
