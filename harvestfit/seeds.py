"""Reproducible numbers: one random stream for each use of the seed, and one thread."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from threadpoolctl import threadpool_limits


def stream(seed: int, purpose: str) -> np.random.Generator:
    """Return a generator that depends on the seed and the purpose alone."""
    return np.random.default_rng([seed, zlib.crc32(purpose.encode())])


@contextmanager
def one_thread() -> Iterator[None]:
    """Keep linear algebra on one thread: with more, its rounding depends on the core count."""
    with threadpool_limits(limits=1, user_api="blas"):
        yield
