"""Progress on standard error: one moving bar on a terminal, and plain lines elsewhere."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_STAGES = {
    "population": "population",
    "least_squares": "least squares",
    "curve_mcmc": "MCMC of the curve",
    "fit": "MCMC of the state-space model",
    "checks": "checks",
    "nominal_fits": "the same with nominal catch rates",
    "risk": "risk",
    "suspects": "the same without a suspect value",
    "report": "report",
}


def _print_line(doing: str | None, share: float) -> None:
    if doing:
        print(f"[{share:4.0%}] {doing}", file=sys.stderr, flush=True)


@contextmanager
def progress() -> Iterator[Callable[[str | None, float], None]]:
    """Give a function to call with what has just begun, if anything, and the share done."""
    if not sys.stderr.isatty():
        yield _print_line
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    doing = TextColumn("{task.description}", markup=False)
    columns = SpinnerColumn(), BarColumn(), TimeElapsedColumn(), doing
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("starting", total=1)
        yield lambda doing, share: bar.update(task, description=doing, completed=share)


@contextmanager
def stage_progress(last: str) -> Iterator[Callable[[str], None]]:
    """Give a function to call with each stage's name, up to the ``last``."""
    order = list(_STAGES)
    with progress() as show:

        def begin(stage: str) -> None:
            """Scenarios and their pool come before the other stages."""
            done = order.index(stage) if stage in order else 0
            show(_STAGES.get(stage, stage), done / (order.index(last) + 1))

        yield begin
