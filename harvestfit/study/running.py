"""A whole run: find what is out of date, assess it, and leave ``results/`` truthful."""

import errno
import os
import shutil
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from harvestfit.errors import InputError
from harvestfit.study import launch
from harvestfit.study.caches import keep_caches_in
from harvestfit.study.lock import lock
from harvestfit.study.options import RunOptions, check_paths
from harvestfit.study.progress import Watcher, journal
from harvestfit.study.state import StudyState
from harvestfit.study.stocks import DATA, StockFiles, choose, find_stocks
from harvestfit.study.work import PRIVATE, Failure

_FULL_BYTES = 20_000_000  # A failed job's files are gone, so a full disk shows some room again.


@dataclass(frozen=True)
class RunOutcome:
    """What became of the chosen stocks. ``trouble`` is a failure that is no one stock's."""

    finished: list[StockFiles]
    attempted: int
    failures: dict[str, Failure]
    trouble: str | None

    @property
    def errors(self) -> list[str]:
        """Each error once, with the stocks that it stopped if it does not name their own files."""
        stopped = defaultdict(list)
        for name, failure in self.failures.items():
            stopped[failure.cause].append(name)
        errors = [
            cause if f"{names[0]}." in cause else f"{cause} This stopped {', '.join(names)}."
            for cause, names in stopped.items()
        ]
        return [*errors, self.trouble] if self.trouble else errors

    @property
    def exit_code(self) -> int:
        if self.trouble or not all(failure.bad_input for failure in self.failures.values()):
            return 1
        return 2 if self.failures else 0


def preview(study: Path, names: Sequence[str], options: RunOptions) -> int:
    """Pass on a question such as ``--dry-run``, and change nothing."""
    stocks = choose(find_stocks(study), names)
    keep_caches_in(study)
    if options.dry_run:
        stocks = _due(StudyState.of(study), stocks, options)
    return launch.look(study, stocks, options)


def run_study(
    study: Path, names: Sequence[str], options: RunOptions, watcher: Watcher
) -> RunOutcome:
    """Bring the named stocks, or all of them, up to date."""
    chosen = choose(find_stocks(study), names)  # A wrong name is refused before any writing.
    if options.remote:
        check_paths(study)
    keep_caches_in(study)
    with lock(study):
        before = StudyState.of(study)
        before.settle()  # Now as well as after, in case there is no after.
        if not chosen:
            raise InputError(
                f"{study / DATA}: there is no stock here. Add one with `harvestfit add FILE`."
            )
        if not (due := _due(before, chosen, options)):
            return RunOutcome(chosen, 0, {}, None)
        works = {stock.name: before.works[stock.name] for stock in due}
        for work in works.values():
            work.record_failure(None)
        # A job that met a mistake in the settings would lose its files, and so cost a refit.
        sound = [stock for stock in due if not works[stock.name].mistake]
        try:
            with journal(study, list(works), watcher) as watch:
                error = launch.launch(study, sound, options, watch) if sound else None
        finally:
            after = StudyState.of(study)
            after.settle()
    failures = {name: work.failure for name, work in works.items() if work.failure}
    finished = [stock for stock in chosen if stock.name in after.finished]
    unexplained = [name for name in works if name in after.lacking and name not in failures]
    if changed := [
        name for name in unexplained if after.works[name].fingerprint != works[name].fingerprint
    ]:
        trouble = f"The files of {', '.join(changed)} changed during the run. Run again."
    elif (unexplained and not options.partial) or (error and (unexplained or not failures)):
        trouble = _stopped(study, len(unexplained), len(due), error)
    else:
        trouble = ""
    return RunOutcome(finished, len(due), failures, trouble or None)


def _due(state: StudyState, chosen: Sequence[StockFiles], options: RunOptions) -> list[StockFiles]:
    return [stock for stock in chosen if options.forced or stock.name in state.lacking]


def _stopped(study: Path, unfinished: int, due: int, error: str | None) -> str:
    if shutil.disk_usage(study).free < _FULL_BYTES:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(study / PRIVATE))
    return (
        f"The workflow stopped with {unfinished} of {due} stocks unfinished. The same command goes "
        f"on from here. Its log is {study / launch.LOG}." + (f"\n{error}" if error else "")
    )
