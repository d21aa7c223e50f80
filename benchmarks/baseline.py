"""The reference data, and the JAGS and NumPyro models that speeds are measured against.

Both are read in place from ``../shared``, beside the checkout.
"""

import csv
import json
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import pandas as pd

import harvestfit
from harvestfit.stock import Stock


def shared_folder() -> Path:
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        print("Skipped: the reference data in ../shared is absent.")
        sys.exit(0)
    return folder


def jabba_reference(name: str) -> dict[str, Any]:
    """Return JABBA's priors and quantiles for one of the reference stocks."""
    return json.loads((shared_folder() / "stocks/reference.json").read_text())[name]["jabba"]


def reference_stock(name: str, preset: bool) -> Stock:
    """Read a reference stock, with the priors on r and K that JABBA was given."""
    priors = {
        parameter: {"median": median, "log_sd": log_sd}
        for parameter, (median, log_sd) in jabba_reference(name)["priors"].items()
    }
    settings = {"priors": priors, "model": {"preset": "jabba"} if preset else {}}
    return harvestfit.read_stock(shared_folder() / f"stocks/{name}.csv", settings=settings)


def european_tables() -> dict[str, tuple[pd.DataFrame, str]]:
    """Return each European stock's table, over its stated years, and its resilience."""
    folder = shared_folder() / "stocks/eu"
    series = pd.read_csv(folder / "catch.csv")
    tables = {}
    with (folder / "id.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            wanted = series.yr.between(int(row["StartYear"]), int(row["EndYear"]))
            table = series.loc[wanted & (series.Stock == row["Stock"]), ["yr", "ct", "bt"]]
            table = table.set_axis(["year", "catch", "survey"], axis=1).reset_index(drop=True)
            tables[row["Stock"]] = table, row["Resilience"].lower()
    return tables


def _run_baseline(python: str, script: str, name: str) -> dict[str, Any]:
    folder, priors = shared_folder(), jabba_reference(name)["priors"]
    command = [python, folder / "baseline" / script, folder / f"stocks/{name}.csv"]
    medians = [str(priors["r"][0]), str(priors["K"][0])]
    return json.loads(subprocess.run([*command, *medians], capture_output=True, check=True).stdout)


def jags_baseline(name: str) -> dict[str, Any]:
    """Run the JAGS model once on a reference stock, and return its CPU time and ESS."""
    if shutil.which("jags") is None:
        print("Skipped: jags is not installed (Debian's package jags).")
        sys.exit(0)
    return _run_baseline(sys.executable, "jags-baseline", name)


def numpyro_baseline(python: str, name: str) -> float:
    """Return NUTS's ESS a second on a stock with one index, from a Python that has NumPyro."""
    return _run_baseline(python, "numpyro-baseline", name)["ess_per_cpu_s"]
