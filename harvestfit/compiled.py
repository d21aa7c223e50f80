"""The decorator for compiled kernels."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

# Every file with a kernel that a kernel in another file calls, and so may hold a copy of.
_SHARED_SOURCES = (
    "compiled.py",
    "theory/step.py",
    "inference/kernels/banded.py",
    "inference/kernels/mode.py",
    "inference/kernels/workspace.py",
)


@cache
def _digest() -> str:
    """Return a digest of the shared sources. One that is missing is an error, not a stale cache."""
    sources = b"".join((Path(__file__).parent / name).read_bytes() for name in _SHARED_SOURCES)
    return hashlib.sha256(sources).hexdigest()[:10]


def _compiled(function: Function, **options: Any) -> Function:
    """numba's cache notices edits to a function's own file only.

    Its cache files are named after the function, so a digest of the shared sources in that name
    makes it notice the others.
    """
    function.__qualname__ += f"_{_digest()}"
    try:
        return cast(Function, numba.njit(cache=True, error_model="numpy", **options)(function))
    except RuntimeError:  # No folder can be written, so each process compiles afresh.
        return cast(Function, numba.njit(error_model="numpy", **options)(function))


def kernel(function: Function) -> Function:
    """Compile on first use and keep the result on disk."""
    return _compiled(function)


def inner_kernel(function: Function) -> Function:
    """Compile a kernel that makes no arrays of its own, and so needs no reference counts.

    Counting references to each array of a workspace, at every call, doubled the likelihood's cost.
    """
    return _compiled(function, fastmath={"contract"}, forceinline=True, _nrt=False)
