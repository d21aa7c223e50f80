"""What every function of the theory shares: checked arguments, and scalars for scalars."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.errors import InputError

Values = Any
"""A number, or an array of numbers such as posterior draws."""

ROUNDING = 4 * float(np.finfo(float).eps)
"""Relative differences this small are put down to rounding."""

# Every other symbol may also be zero.
_POSITIVE = frozenset(
    [
        "r",
        "K",
        "K0",
        "alpha",
        "a",
        "b",
        "k",
        "c",
        "a1",
        "a2",
        "alpha1",
        "alpha2",
        "b11",
        "b22",
        "C0",
        "gamma",
    ]
)


def finite_array(name: str, value: Values) -> Floats:
    """Return the value as an array of finite numbers of any sign."""
    try:
        array = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a number or an array of numbers: got {value!r}") from None
    require(np.isfinite(array), f"{name} must be a finite number", array)
    return array


def checked(name: str, value: Values) -> Floats:
    """Return the value as an array, if it is in the range of the symbol ``name``."""
    array = finite_array(name, value)
    if name in _POSITIVE:
        require(array > 0, f"{name} must be above zero", array)
    else:
        require(array >= 0, f"{name} must be zero or more", array)
    return array


def require(holds: Values, rule: str, values: Values) -> None:
    """Refuse values that break a rule, and show the first that does."""
    if not np.all(holds):
        offender = np.broadcast_to(values, np.shape(holds))[np.logical_not(holds)][0]
        raise InputError(f"{rule}: got {offender:g}")


def common_shape(arrays: dict[str, Floats]) -> tuple[int, ...]:
    """Return the shape to which the named arrays broadcast."""
    try:
        return np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise InputError(f"the shapes do not match: {shapes}; give each the same draws") from None


def plain(result: Values) -> Values:
    """Turn an array with no axes into a Python scalar."""
    if isinstance(result, tuple):
        return tuple(map(plain, result))
    return np.asarray(result).item() if np.ndim(result) == 0 else result


def formula(function: Callable[..., Values]) -> Callable[..., Values]:
    """Let a function of arrays take any numbers, each checked by its name.

    A formula works out every regime and then picks one, so the floating-point warnings of the
    regimes that it drops are silenced.
    """
    signature = inspect.signature(function)

    @wraps(function)
    def evaluate(*args: Values, **kwargs: Values) -> Values:
        given = signature.bind(*args, **kwargs).arguments
        arrays = {name: checked(name, value) for name, value in given.items()}
        common_shape(arrays)
        with np.errstate(all="ignore"):
            return plain(function(**arrays))

    return evaluate
