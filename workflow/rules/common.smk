"""The stocks, and the functions that the rules look them up with."""

import os
import re
import shlex
import sys
from pathlib import Path

from harvestfit.study.lock import end_with_the_run, lock, supervised
from harvestfit.study.state import StudyState, check_index_room
from harvestfit.study.stocks import find_stocks
from harvestfit.study.work import BENCHMARKS, LOGS, WORK, Work, target_of

STUDY = Path()
STOCKS = {stock.wildcard: Work(STUDY, stock) for stock in find_stocks(STUDY)}

end_with_the_run()

# Snakemake puts the interpreter's path into a shell command as it is.
if os.name == "posix":
    sys.executable = shlex.quote(sys.executable)
elif " " in sys.executable:
    sys.executable = f'"{sys.executable}"'


wildcard_constraints:
    stock="[^/]+",


def work_of(wildcards):
    if wildcards.stock not in STOCKS:
        raise WorkflowError(f"There is no stock {wildcards.stock} in data/.")
    return STOCKS[wildcards.stock]


def key_of(stage):
    """Give a rule the hash of the table and of that rule's own settings."""
    return lambda wildcards: work_of(wildcards).key(stage.format(**wildcards))


def data_of(stage, output):
    """Give a rule the stock's files in data/, and rerun it if its key has changed.

    Snakemake compares file times, and keeps earlier params in records that may have been deleted.
    So the files are `ancient`, and the job is forced when the content says that it is due.
    """

    def files(wildcards):
        work = work_of(wildcards)
        if work.is_due(stage.format(**wildcards)):
            workflow.dag.forcefiles.add(Path(output).as_posix().format(**wildcards))
        if work.stock.problem or work.stock.wildcard != work.stock.name:
            return []
        return [ancient(file.as_posix()) for file in work.stock.files if file.is_file()]

    return files


def by_content(stage, *files):
    """Give a rule earlier jobs' files, whose times count only if the rule is due anyway."""

    def flagged(wildcards):
        paths = [str(file).format(**wildcards) for file in files]
        return paths if work_of(wildcards).is_due(stage.format(**wildcards)) else ancient(paths)

    return flagged


def stocks_with(scenarios):
    """Return a pattern for the stocks that have scenarios, or for those that have none."""
    names = [name for name, work in STOCKS.items() if bool(work.scenarios) == scenarios]
    return "|".join(map(re.escape, names)) or "(?!)"


def scenario_files(name):
    return lambda wildcards: [
        WORK / wildcards.stock / stage / name for stage in work_of(wildcards).scenarios
    ]


def every_report(wildcards):
    if not StudyState.of(STUDY).shown:
        workflow.dag.forcefiles.add("results/index.html")
    return [target_of(work.stock) for work in STOCKS.values()]


# Under plain `snakemake`, these do what `harvestfit run` does before and after.
held = []


onstart:
    if not supervised():
        check_index_room(STUDY)
        held.append(lock(STUDY))


onsuccess:
    if held:
        StudyState.of(STUDY).settle()


onerror:
    if held:
        StudyState.of(STUDY).settle()
