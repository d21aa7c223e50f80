"""Starting Snakemake, and following what it says."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from harvestfit.errors import InputError
from harvestfit.study.bundled import SNAKEFILE
from harvestfit.study.lock import supervised_environment
from harvestfit.study.stocks import StockFiles
from harvestfit.study.work import LOGS, target_of

LOG = LOGS / "snakemake.log"

_ALWAYS = (
    *("--keep-going", "--rerun-incomplete", "--nocolor"),
    "--nolock",  # The study has a lock of its own, which a killed run does not leave behind.
    "--keep-incomplete",  # Otherwise a cluster's failed job would delete the earlier results.
    *("--rerun-triggers", "mtime"),  # The rules compare content, so they need no other trigger.
    *("--scheduler", "greedy"),  # The default starts a solver for every choice of jobs.
)
_ONLY_LOOKING = (
    *("dryrun", "dag", "rulegraph", "filegraph", "d3dag", "lint", "report", "reporter"),
    *("summary", "detailed_summary", "list_rules", "list_target_rules", "list_untracked"),
    *("list_changes", "list_input_changes", "list_params_changes", "print_compilation"),
)
_NOT_A_RUN = (
    *("touch", "delete_all_output", "delete_temp_output", "cleanup_metadata", "cleanup_shadow"),
    *("unlock", "archive", "containerize", "export_cwl", "generate_unit_tests", "edit_notebook"),
    *("draft_notebook", "list_conda_envs", "conda_create_envs_only", "conda_cleanup_envs"),
    *("cleanup_containers", "immediate_submit", "targets", "snakefile", "directory"),
)
_STARTED = re.compile(r"Job \d+: (?P<stock>[^:]+): (?P<stage>.+)")
_COUNTED = re.compile(r"(?P<done>\d+) of (?P<total>\d+) steps")

Watcher = Callable[[str | None, float], None]
"""Is told of each job that starts, or ``None``, and of the share of the jobs that are done."""


@dataclass(frozen=True)
class RunOptions:
    """How to run: ``cores`` is ``None`` for all of them, and ``extra`` goes to Snakemake."""

    cores: int | None = None
    extra: tuple[str, ...] = ()

    @cached_property
    def _parsed(self) -> dict[str, Any]:
        if not self.extra:
            return {}
        from snakemake.cli import parse_args

        parsed = vars(parse_args(list(self.extra))[1])
        parsed["touch"] = parsed.get("touch") or parsed.get("executor") == "touch"
        parsed["dryrun"] = parsed.get("dryrun") or parsed.get("executor") == "dryrun"
        if refused := [name for name in _NOT_A_RUN if parsed.get(name)]:
            option = "a target" if refused[0] == "targets" else f"--{refused[0].replace('_', '-')}"
            raise InputError(
                f"`run` cannot pass {option} to Snakemake, since it must bring the stocks up to "
                "date by the content of their files. Name stocks before the --, or start "
                "snakemake yourself."
            )
        return parsed

    @property
    def only_looking(self) -> bool:
        return any(self._parsed.get(name) for name in _ONLY_LOOKING)

    @property
    def dry_run(self) -> bool:
        return bool(self._parsed.get("dryrun"))

    @property
    def partial(self) -> bool:
        """Whether Snakemake is told to stop short of the report."""
        return any(self._parsed.get(name) for name in ("until", "omit_from"))

    @property
    def forced(self) -> bool:
        return any(self._parsed.get(name) for name in ("forceall", "forcerun", "force"))

    @property
    def remote(self) -> bool:
        return self._parsed.get("executor") not in (None, "local", "dryrun")

    def command(self, study: Path, stocks: Sequence[StockFiles]) -> list[str]:
        cores = self.cores or self._parsed.get("cores") or "all"
        report = self._parsed.get("report")
        return [
            *(sys.executable, "-P", "-m", "snakemake"),
            *([target_of(stock).as_posix() for stock in stocks] or ["nothing"]),
            *("--snakefile", str(SNAKEFILE), "--directory", str(study.resolve())),
            *("--cores", str(cores), *_ALWAYS, *self.extra),
            # Snakemake would take a relative path from the study, and not from where it was typed.
            *(["--report", str(Path(report).resolve())] if report else []),
        ]


def check_paths(study: Path) -> None:
    """Refuse a folder that a cluster's executor would put into a shell command unquoted."""
    for folder in (study.resolve(), Path.cwd()):
        if odd := re.search(r"[^\w/.,+=@:-]", str(folder)):
            raise InputError(
                f"{folder}: a cluster's job script cannot carry the {odd[0]!r} in this path. "
                "Rename the folder, or run without the cluster."
            )


def look(study: Path, stocks: Sequence[StockFiles], options: RunOptions) -> int:
    """Have Snakemake answer a question, and leave no records in a study that had none."""
    records = study / ".snakemake"
    had_records = records.exists()
    try:
        return subprocess.run(options.command(study, stocks), check=False).returncode
    finally:
        if not had_records:
            shutil.rmtree(records, ignore_errors=True)


def launch(
    study: Path, stocks: Sequence[StockFiles], options: RunOptions, watcher: Watcher
) -> tuple[int, OSError | None]:
    """Run the workflow on these stocks. Return its exit code, and any failure to write its log."""
    unlogged = None
    names, share = {stock.wildcard: stock.name for stock in stocks}, 0.0
    submitted: set[str] = set()
    (study / LOGS).mkdir(exist_ok=True)
    with (
        (study / LOG).open("wb", buffering=0) as log,
        subprocess.Popen(
            options.command(study, stocks),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=supervised_environment(),
        ) as process,
    ):
        try:
            for raw in process.stdout or ():
                try:
                    log.write(raw)
                except OSError as error:
                    unlogged = error
                line = os.fsdecode(raw).strip()
                if counted := _COUNTED.match(line):
                    share = int(counted["done"]) / int(counted["total"])
                    watcher(None, share)
                elif started := _STARTED.match(line):
                    key, grouped = started["stock"], raw.startswith(b" ")
                    if key not in submitted:
                        stage = "submitted" if grouped else started["stage"]
                        watcher(f"{names.get(key, key)}: {stage}", share)
                    if grouped:  # A cluster takes all of a stock's jobs at once.
                        submitted.add(key)
        except KeyboardInterrupt:
            if options.remote:  # Snakemake was interrupted too, and is cancelling its jobs.
                process.communicate()
            raise
        finally:
            if sys.exception():
                process.kill()
    return process.returncode, unlogged
