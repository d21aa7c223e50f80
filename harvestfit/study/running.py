"""A whole run: find what is out of date, assess it, and leave ``results/`` truthful."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from harvestfit.errors import InputError
from harvestfit.study import launch, work
from harvestfit.study.lock import lock
from harvestfit.study.standing import Standing
from harvestfit.study.stocks import DATA, Entry, choose, find_stocks

_LAST_WORDS = 8


@dataclass(frozen=True)
class Outcome:
    """What became of the chosen stocks. ``trouble`` is a failure that is no one stock's."""

    finished: list[Entry]
    attempted: int
    failures: dict[str, work.Failure]
    trouble: str | None

    @property
    def exit_code(self) -> int:
        if self.trouble or not all(failure.bad_input for failure in self.failures.values()):
            return 1
        return 2 if self.failures else 0


def preview(study: Path, names: Sequence[str], options: launch.Options) -> int:
    """Pass on a question such as ``--dry-run``, and change nothing."""
    return launch.look(study, _due(Standing.of(study), names, options), options)


def run_study(
    study: Path, names: Sequence[str], options: launch.Options, watcher: launch.Watcher
) -> Outcome:
    """Bring the named stocks, or all of them, up to date."""
    choose(find_stocks(study), names)  # A wrong folder or name is refused before any writing.
    if options.remote:
        launch.check_paths(study)
    with lock(study):
        standing = Standing.of(study)
        standing.settle()  # Now as well as after, in case there is no after.
        if not standing.entries:
            raise InputError(
                f"{study / DATA}: there is no stock here. Add one with `harvestfit add FILE`."
            )
        chosen, due = choose(standing.entries, names), _due(standing, names, options)
        if not due:
            return Outcome(chosen, 0, {}, None)
        work.prepare(study, (entry.key for entry in due))
        try:
            code = launch.launch(study, due, options, watcher)
            failures = {e.name: found for e in due if (found := work.failure_of(study, e.key))}
        finally:
            standing = Standing.of(study)
            standing.settle()
    finished = [entry for entry in chosen if entry.name in standing.finished]
    trouble = _trouble(study, code, due, standing, set(failures))
    return Outcome(finished, len(due), failures, trouble)


def _due(standing: Standing, names: Sequence[str], options: launch.Options) -> list[Entry]:
    chosen = choose(standing.entries, names)
    return [entry for entry in chosen if options.forced or entry.name in standing.lacking]


def _trouble(
    study: Path, code: int, due: Sequence[Entry], standing: Standing, failed: set[str]
) -> str | None:
    """Account for stocks that did not finish, and whose own jobs gave no cause."""
    unexplained = [e for e in due if e.name in standing.lacking and e.name not in failed]
    if changed := [entry.name for entry in unexplained if entry not in standing.entries]:
        return f"The files of {', '.join(changed)} changed during the run. Run again."
    if code == 0 or (failed and not unexplained):
        return None
    lines = (study / launch.LOG).read_text(encoding="utf-8", errors="replace").splitlines()
    ending = "".join(f"\n  {line}" for line in lines[-_LAST_WORDS:])
    return (
        f"The workflow stopped with {len(unexplained)} of {len(due)} stocks unfinished. "
        f"The same command goes on from here. {study / launch.LOG} ends:{ending}"
    )
