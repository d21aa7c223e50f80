"""What the closed loop costs on albacore, against a refit and against the JAGS baseline."""

import json
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from baseline import jags_baseline, reference_stock
from reassessment import with_simulated_years

import harvestfit
from harvestfit.advice.loop import YEARS, ClosedLoop
from harvestfit.advice.worlds import WORLDS
from harvestfit.inference.fitting import fit_stock
from harvestfit.inference.sampling.convergence import Goal


def cpu_seconds(work: Callable[[], object]) -> float:
    """Return the median of three runs, with that of any process that they start."""

    def used() -> float:
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.process_time() + children.ru_utime + children.ru_stime

    def once() -> float:
        began = used()
        work()
        return used() - began

    return statistics.median(once() for _ in range(3))


def main() -> None:
    baseline = statistics.median(jags_baseline("albacore")["cpu_s"] for _ in range(3))
    stock, world = reference_stock("albacore", preset=False), WORLDS["fitted"]
    done = harvestfit.assess(stock)  # This also compiles the kernels.
    loop, rule = ClosedLoop(done.stored.fit, done.stored.future(YEARS)), stock.settings.risk.rule
    observer = loop.observer(world)
    loop.run_rule(loop.model_rule(rule), world, observer)
    one = cpu_seconds(lambda: loop.run_rule(loop.model_rule(rule), world))
    one /= YEARS * len(loop.truths)
    later = with_simulated_years(stock, observer.record, len(loop.truths) // 2)
    refit = cpu_seconds(lambda: fit_stock(later.until(stock.advice_year + YEARS // 2), Goal(400)))
    print(f"In the loop {1e3 * one:.3f} ms, a refit {1e3 * refit:.0f} ms: {refit / one:,.0f} times")
    print(f"assess: {cpu_seconds(lambda: harvestfit.assess(stock)) / baseline:.2f} baseline runs")
    with tempfile.TemporaryDirectory() as folder:
        done.save(results := Path(folder, "albacore"))
        command = [sys.executable, "-m", "harvestfit", "rules", str(results), "--json"]
        futures = json.loads(subprocess.check_output(command))["futures"]
        cost = cpu_seconds(lambda: subprocess.check_output(command)) / baseline
    print(f"harvestfit rules, {futures} futures of {YEARS} years: {cost:.2f} baseline runs")


if __name__ == "__main__":
    main()
