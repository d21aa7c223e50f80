"""Processes that do one job after another, so that the libraries are imported once for each core.

Importing them takes about as long as assessing a stock.
"""

import atexit
import gc
import multiprocessing
import os
import threading
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import TypeVar

Value = TypeVar("Value")

_ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000  # At Python's 700, imports take a fifth longer.

# Each worker is a pool of its own, because a process that dies breaks the whole of its pool.
_idle: list[ProcessPoolExecutor] = []


def in_worker(task: Callable[[], Value]) -> Value:
    """Return what a task gives in an idle worker, or a new one. Any thread can call this."""
    try:
        worker = _idle.pop()
    except IndexError:
        worker = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _prepare)
    value = worker.submit(_tidily, task).result()
    _idle.append(worker)
    return value


def _tidily(task: Callable[[], Value]) -> Value:
    try:
        return task()
    finally:
        gc.collect()  # Figures and datasets hold cycles, which would pile up from job to job.


def _prepare() -> None:
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # This spares the exit a collection over every imported module.
    threading.Thread(target=_end_with_the_parent, daemon=True).start()


def _end_with_the_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
