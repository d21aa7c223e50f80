"""How fast do records become an index, and in how much memory?

    python benchmarks/records_speed.py [--records 1000000]

The logbook is simulated, with 500 vessels, 100 areas and 30 years. Its terms are the vessel, the
area, the month and a curve of depth. Each size runs the whole command in a process of its own.
"""

import argparse
import os
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import statsmodels.api as sm

import harvestfit
from benchmarks.baseline import jags_baseline
from benchmarks.fleets import fleet
from harvestfit.seeds import one_thread

SHAPE = {"vessels": 500, "areas": 100, "years": 30}
COMPARED = 100_000


def from_csv(records: int) -> tuple[float, float]:
    """Return the command's CPU-seconds and its greatest memory in GB."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "logbook.csv")
        fleet(0, records, **SHAPE).records.to_csv(path, index=False)
        command = [sys.executable, "-m", "harvestfit", "standardise", str(path), "--csv"]
        silent = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
        child = os.posix_spawn(sys.executable, command, os.environ, file_actions=silent)
        _, status, used = os.wait4(child, 0)
    assert status == 0
    return used.ru_utime + used.ru_stime, used.ru_maxrss * 1024 / 1e9


def against_statsmodels() -> float:
    """Return statsmodels' CPU over ours. It fits the two parts; we give all the working too."""
    records = fleet(0, COMPARED, **SHAPE).records
    standardise = harvestfit.standardise  # Imports are left out of both times.
    began = time.process_time()
    standardise(records, {"vessel": "boat", "area": "zone"})
    ours = time.process_time() - began
    table = records.assign(year=records["date"].str[:4], caught=np.sign(records["kg"]))
    terms = " ~ year + boat + C(zone)"
    began = time.process_time()
    with one_thread():
        sm.GLM.from_formula("caught" + terms, table, family=sm.families.Binomial()).fit()
        sm.GLM.from_formula("np.log(kg / hours)" + terms, table[table["kg"] > 0]).fit()
    return (time.process_time() - began) / ours


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--records", type=int, default=1_000_000)
    parser.add_argument("--no-statsmodels", action="store_true", help="Leave out the slow part.")
    given = parser.parse_args()
    jags = jags_baseline("albacore")["cpu_s"]
    for size in (given.records // 4, given.records // 2, given.records):
        seconds, memory = from_csv(size)
        print(f"{size:,} records: {seconds / jags:.1f} JAGS runs of CPU, {memory:.2f} GB")
    if not given.no_statsmodels:
        print(f"{COMPARED:,} records: {against_statsmodels():.0f} times as fast as statsmodels")
