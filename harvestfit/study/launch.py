"""Starting Snakemake, and following the events that its logger plugin sends."""

import json
import shutil
import subprocess
from collections.abc import Generator, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from harvestfit.study.options import RunOptions
from harvestfit.study.progress import Step, Watcher
from harvestfit.study.stocks import StockFiles
from harvestfit.study.work import LOGS, PRIVATE

LOG = LOGS / "snakemake.log"

_SECONDS_TO_STOP = 3


def look(study: Path, stocks: Sequence[StockFiles], options: RunOptions) -> int:
    """Have Snakemake answer a question, and leave no records in a study that had none."""
    absent = [study / name for name in (".snakemake", PRIVATE) if not (study / name).exists()]
    try:
        return subprocess.run(options.command(study, stocks), check=False).returncode
    finally:
        for folder in absent:
            shutil.rmtree(folder, ignore_errors=True)


def launch(
    study: Path, stocks: Sequence[StockFiles], options: RunOptions, watcher: Watcher
) -> str | None:
    """Run the workflow on these stocks, under the study's lock. Return its first error, if any."""
    errors = _follow(study, stocks, options, watcher)
    if "LockException" in errors:  # No other run is going, so a killed one left this lock.
        subprocess.run(
            [*options.command(study, stocks), "--unlock"], capture_output=True, check=False
        )
        errors = _follow(study, stocks, options, watcher)
    return next(iter(errors.values()), None)


def _follow(
    study: Path, stocks: Sequence[StockFiles], options: RunOptions, watcher: Watcher
) -> dict[str, str]:
    """Tell the watcher of each step. Return the first error of each kind."""
    names, share = {stock.wildcard: stock.name for stock in stocks}, 0.0
    errors: dict[str, str] = {}
    submitted = set()
    with closing(_events(study, options.command(study, stocks), options.remote)) as events:
        for event in events:
            match event:
                case {"event": "error"}:
                    errors.setdefault(event["exception"], event["msg"])
                case {"event": "progress"}:
                    share = event["done"] / event["total"]
                    watcher(Step(share))
                case {"wildcards": {"stock": key}} if key not in submitted:
                    doing = event["rule_msg"].removeprefix(f"{key}: ")
                    if event["indent"]:  # A cluster takes a group of a stock's jobs at once.
                        submitted.add(key)
                        doing = "submitted"
                    rule = event["rule_name"].removesuffix("_by_stand_in")
                    watcher(Step(share, names[key], rule, doing))
    return errors


def _events(study: Path, command: list[str], remote: bool) -> Generator[dict[str, Any]]:
    """Start Snakemake, and yield its events. Its hooks are left out, as the run does their work."""
    (study / LOGS).mkdir(exist_ok=True)
    with (
        (study / LOG).open("wb") as log,
        subprocess.Popen(
            [*command, "--nocolor", "--no-hooks", "--logger", "harvestfit"],
            stdin=subprocess.PIPE,  # Snakemake ends when this closes, however the run ends.
            stdout=subprocess.PIPE,
            stderr=log,
        ) as process,
    ):
        try:
            yield from (json.loads(line) for line in process.stdout or () if line.startswith(b"{"))
        except KeyboardInterrupt:
            # Snakemake was interrupted too. Let it unlock, and cancel a cluster's jobs.
            with suppress(subprocess.TimeoutExpired):
                process.wait(None if remote else _SECONDS_TO_STOP)
            raise
        if process.wait():
            yield {"event": "error", "exception": "exit", "msg": f"exit {process.returncode}"}
