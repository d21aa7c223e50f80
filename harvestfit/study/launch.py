"""Starting Snakemake, and following what it says."""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from harvestfit.errors import InputError
from harvestfit.study.bundled import SNAKEFILE
from harvestfit.study.lock import lifeline
from harvestfit.study.stocks import DATA, RESULTS, Entry
from harvestfit.study.work import LOGS, RECEIPT, WORK

LOG = LOGS / "snakemake.log"

# The study has a lock of its own, and fingerprints stand in for Snakemake's records.
_ALWAYS = ("--nolock", "--keep-going", "--rerun-incomplete", "--drop-metadata", "--nocolor")
# The default scheduler starts a solver for every choice of jobs.
_SCHEDULER = ("--scheduler", "greedy")
_ONLY_LOOKING = (
    *("dryrun", "dag", "rulegraph", "filegraph", "d3dag", "lint"),
    *("summary", "detailed_summary", "list_rules", "list_target_rules"),
)
_STARTED = re.compile(r"Job \d+: (?P<key>\S+): (?P<stage>.+)")
_COUNTED = re.compile(r"(?P<done>\d+) of (?P<total>\d+) steps")

Watcher = Callable[[str | None, float], None]
"""Is told of each job that starts, or ``None``, and of the share of the jobs that are done."""


@dataclass(frozen=True)
class Options:
    """How to run: ``cores`` is ``None`` for all of them, and ``extra`` goes to Snakemake."""

    cores: int | None = None
    extra: tuple[str, ...] = ()

    @cached_property
    def _parsed(self) -> dict[str, Any]:
        if not self.extra:
            return {}
        from snakemake.cli import parse_args

        return vars(parse_args(list(self.extra))[1])

    @property
    def only_looking(self) -> bool:
        return any(self._parsed.get(name) for name in _ONLY_LOOKING)

    @property
    def forced(self) -> bool:
        return any(self._parsed.get(name) for name in ("forceall", "forcerun", "force"))

    @property
    def remote(self) -> bool:
        return self._parsed.get("executor") not in (None, "local", "dryrun", "touch")

    def command(self, study: Path, entries: Sequence[Entry]) -> list[str]:
        cores = self.cores or self._parsed.get("cores") or "all"
        return [
            *(sys.executable, "-P", "-m", "snakemake"),
            *([str(WORK / entry.key / RECEIPT) for entry in entries] or ["nothing"]),
            *("--snakefile", str(SNAKEFILE), "--directory", str(study.resolve())),
            *("--cores", str(cores), *_ALWAYS, *_SCHEDULER, *self.extra),
        ]


def check_paths(study: Path) -> None:
    """Refuse a folder that a cluster's executor would put into a shell command unquoted."""
    for folder in (study.resolve(), Path.cwd()):
        if odd := re.search(r"[^\w/.,+=@:-]", str(folder)):
            raise InputError(
                f"{folder}: a cluster's job script cannot carry the {odd[0]!r} in this path. "
                "Rename the folder, or run without the cluster."
            )


def look(study: Path, entries: Sequence[Entry], options: Options) -> int:
    """Have Snakemake say what it would do, from a stand-in folder that takes what it writes."""
    with tempfile.TemporaryDirectory() as stand_in:
        for folder in (DATA, RESULTS):
            (stand_in / folder).symlink_to(study.resolve() / folder)
        return subprocess.run(options.command(Path(stand_in), entries), check=False).returncode


def launch(study: Path, entries: Sequence[Entry], options: Options, watcher: Watcher) -> int:
    """Run the workflow on these stocks, and return Snakemake's exit code."""
    names, share = {entry.key: entry.name for entry in entries}, 0.0
    submitted: set[str] = set()
    (study / LOGS).mkdir(exist_ok=True)
    with (
        lifeline(study) as environment,
        (study / LOG).open("wb", buffering=0) as log,
        subprocess.Popen(
            options.command(study, entries),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=environment,
        ) as process,
    ):
        try:
            for raw in process.stdout or ():
                with suppress(OSError):
                    log.write(raw)
                line = os.fsdecode(raw).strip()
                if counted := _COUNTED.match(line):
                    share = int(counted["done"]) / int(counted["total"])
                    watcher(None, share)
                elif started := _STARTED.match(line):
                    key, grouped = started["key"], raw.startswith(b" ")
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
    return process.returncode
