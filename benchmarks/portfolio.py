"""What does a portfolio cost? Add European stocks to a study, and run it.

    python benchmarks/portfolio.py [--stocks 10 | --all] [--scaling] [--keep DIR]
    python benchmarks/portfolio.py --against CHECKOUT... [--stocks 10]

After a warm-up it runs the stocks on two cores, and gives the CPU for each in JAGS runs, with the
part of it that is starting, importing and handing files on. With --scaling it also runs a tenth of
them, and four on one core and on two. Subsets are evenly spread by length of table.

With --against it gives only the CPU for each stock, here and with the code of other checkouts. All
use this environment's libraries, and take turns, so that a busy spell weighs on each alike.
"""

import argparse
import csv
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from baseline import jags_baseline, shared_folder

HERE = Path(__file__).resolve().parent.parent
HARVESTFIT = (sys.executable, "-P", "-m", "harvestfit")
PARTS = {
    "fits and checks": ("population", "least_squares", "curve_mcmc", "fit", "checks"),
    "risk and advice": ("risk",),
    "trials of suspect values": ("suspects",),
    "reports": ("archived", "publish"),
}
# Each process of a run starts with this, and so logs the CPU time of its imports.
TIMING_IMPORTS = """
import builtins, sys, time

def timed(*arguments, plain=builtins.__import__, **options):
    builtins.__import__, began = plain, time.process_time()
    try:
        return plain(*arguments, **options)
    finally:
        builtins.__import__ = timed
        if (seconds := time.process_time() - began) > 0.001:
            print(f"imports: {seconds:.3f}", file=sys.stderr, flush=True)

builtins.__import__ = timed
"""


@dataclass(frozen=True)
class Run:
    """The cost of one run. CPU is that of all its processes, and memory that of the largest."""

    study: Path
    stocks: int
    wall: float
    cpu: float
    megabytes: float


def spread(tables: list[Path], count: int) -> list[Path]:
    """Return the middle table of each of ``count`` equal parts."""
    return [tables[int((part + 0.5) * len(tables) / count)] for part in range(count)]


def run(study: Path, tables: list[Path], cores: int, checkout: Path = HERE) -> Run:
    """Make a study of these stocks, and run it with no more than ``cores`` processors."""
    (study / "data").mkdir(parents=True)
    for table in tables:
        for file in (table, table.with_suffix(".toml")):
            shutil.copy(file, study / "data")
    (study / "sitecustomize.py").write_text(TIMING_IMPORTS, encoding="utf-8")
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    command = [*HARVESTFIT, "run", "--dir", str(study), "--cores", str(cores)]
    print(f"Running {len(tables)} stocks with --cores {cores}", file=sys.stderr)
    began = time.perf_counter()
    with (study / "run.log").open("wb") as log:
        process = subprocess.Popen(
            command,
            stdout=log,
            stderr=log,
            env=os.environ | {"PYTHONPATH": f"{checkout}{os.pathsep}{study.resolve()}"},
            preexec_fn=lambda: os.sched_setaffinity(0, allowed),
        )
        _, status, used = os.wait4(process.pid, 0)
    wall = time.perf_counter() - began
    if code := os.waitstatus_to_exitcode(status):
        errors = re.findall(r"(?m)^Error: .*", (study / "run.log").read_text(encoding="utf-8"))
        print(f"The run exited {code}.", *errors, sep="\n")
    return Run(study, len(tables), wall, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)


def stage_seconds(study: Path) -> Counter[str]:
    """Add up the stages' CPU time, less their imports, from the jobs' logs."""
    seconds: Counter[str] = Counter()
    for log in study.glob(".harvestfit/logs/*/*.log"):
        stage = None
        for line in log.read_text(encoding="utf-8").splitlines():
            if started := re.fullmatch(r"(\w+): started", line):
                stage = started[1]
            elif timed := re.fullmatch(r"(\w+): (\S+) CPU-seconds", line):
                seconds[timed[1]] += float(timed[2])
            elif stage and (imported := re.fullmatch(r"imports: (\S+)", line)):
                seconds[stage] -= float(imported[1])
    return seconds


def tell_outputs(whole: Run) -> None:
    results = whole.study / "results"
    with (results / "portfolio.csv").open(encoding="utf-8", newline="") as file:
        verdicts = Counter(row["verdict"] for row in csv.DictReader(file))
    reports = len(list(results.glob("*/report.html")))
    print(f"{whole.stocks} stocks, {reports} reports, verdicts {dict(verdicts)}")


def tell_cost(whole: Run, baseline: float) -> None:
    seconds = stage_seconds(whole.study)
    parts = {part: sum(seconds[stage] for stage in stages) for part, stages in PARTS.items()}
    parts = {"starting and importing (target: 0.7)": whole.cpu - sum(parts.values()), **parts}
    print(f"One JAGS baseline on albacore: {baseline:.2f} CPU-seconds")
    for part, cpu in {"CPU a stock (target: 3)": whole.cpu, **parts}.items():
        each = cpu / whole.stocks
        print(f"  {part}: {each:.2f} s, {each / baseline:.2f} baselines")
    print(f"Largest process: {whole.megabytes:.0f} MB (target: under 1,000)")


def added(folder: Path, checkout: Path = HERE) -> list[Path]:
    """Return the stocks' tables, shortest first, as a checkout's ``add`` writes them."""
    source = [shared_folder() / f"stocks/eu/{name}.csv" for name in ("catch", "id")]
    command, path = [*HARVESTFIT, "add", *source, "--dir", folder], {"PYTHONPATH": str(checkout)}
    subprocess.run(command, capture_output=True, check=True, env=os.environ | path)
    return sorted(folder.glob("data/*.csv"), key=lambda t: (t.read_bytes().count(b"\n"), t.name))


def compare(scratch: Path, others: list[Path], count: int | None) -> None:
    checkouts = [HERE, *(other.resolve() for other in others)]
    tables = [{t.name: t for t in added(scratch / str(n), c)} for n, c in enumerate(checkouts)]
    common = [table for name, table in tables[0].items() if all(name in each for each in tables)]
    names = [table.name for table in spread(common, min(count or len(common), len(common)))]
    half, cpu = (len(names) + 1) // 2, Counter[int]()
    for turn, some in enumerate(filter(None, (names[:1], names[:half], names[half:]))):
        for n, checkout in enumerate(checkouts):
            done = run(scratch / f"{n}-{turn}", [tables[n][name] for name in some], 2, checkout)
            cpu[n] += done.cpu if turn else 0  # The first turn fills the caches.
    for n, checkout in enumerate(checkouts):
        print(f"{checkout}: {cpu[n] / len(names):.1f} CPU-seconds a stock, ", end="")
        print(f"{cpu[n] / cpu[0]:.2f} times this checkout's, on {len(names)} stocks")


def measure(scratch: Path, study: Path, count: int | None, scaling: bool) -> None:
    tables = added(scratch)
    tables = spread(tables, min(count or len(tables), len(tables)))
    before = jags_baseline("albacore")["cpu_s"]
    run(scratch / "warm-up", tables[:1], cores=2)  # Fills numba's cache and the font cache.

    whole = run(study, tables, cores=2)
    tell_outputs(whole)
    tell_cost(whole, (before + jags_baseline("albacore")["cpu_s"]) / 2)
    if scaling:
        tell_scaling(scratch, tables, whole)


def tell_scaling(scratch: Path, tables: list[Path], whole: Run) -> None:
    tenth = run(scratch / "tenth", spread(tables, max(round(len(tables) / 10), 1)), cores=2)
    times = whole.stocks / tenth.stocks
    print(
        f"{times:.1f} times the stocks ({whole.stocks} against {tenth.stocks}) take "
        f"{whole.wall / tenth.wall:.1f} times the time and {whole.cpu / tenth.cpu:.1f} times the "
        f"CPU (target: {1.1 * times:.1f} or less)"
    )

    some = spread(tables, min(4, len(tables)))
    one = run(scratch / "one", some, cores=1)
    two = whole if some == tables else run(scratch / "two", some, cores=2)
    print(
        f"On {len(some)} stocks, two cores are {one.wall / two.wall:.2f} times as fast as one: "
        f"{two.wall:.0f} s against {one.wall:.0f} s (target: 1.7 or more)"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--scaling", action="store_true", help="also time fewer stocks and cores")
    parser.add_argument("--stocks", type=int, default=10, help="how many to use")
    parser.add_argument("--all", dest="stocks", action="store_const", const=None, default=10)
    parser.add_argument("--against", type=Path, nargs="+", help="other checkouts to compare with")
    parser.add_argument("--keep", type=Path, help="a new folder in which to keep the whole study")
    options = parser.parse_args()
    for checkout in options.against or ():
        if not (checkout / "harvestfit/__init__.py").is_file():
            parser.error(f"{checkout} is not a checkout of harvestfit")
    if options.keep and options.keep.exists():
        parser.error(f"{options.keep} exists; give a new folder")
    with tempfile.TemporaryDirectory() as name:
        if options.against:
            compare(Path(name), options.against, options.stocks)
        else:
            measure(
                Path(name), options.keep or Path(name, "whole"), options.stocks, options.scaling
            )


if __name__ == "__main__":
    main()
