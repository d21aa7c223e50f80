"""The search for the largest quota that meets a condition."""

from collections.abc import Callable


def largest_quota(
    is_allowed: Callable[[float], bool], guess: float, halvings: int = 14
) -> float | None:
    """Return the largest allowed quota, or ``None`` if not even a closure is allowed.

    The guess is doubled until it is too large, and the last gap is then halved. The answer errs
    on the low side, so it is always itself allowed.

    >>> round(largest_quota(lambda quota: quota <= 70, guess=10), 1)
    70.0
    """
    if not is_allowed(0.0):
        return None
    low, high = 0.0, guess
    while is_allowed(high):
        low, high = high, 2 * high
    for _ in range(halvings):
        middle = (low + high) / 2
        low, high = (middle, high) if is_allowed(middle) else (low, middle)
    return low
