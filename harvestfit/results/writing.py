"""Making the data files of a results folder."""

import platform
from datetime import UTC, datetime
from importlib.metadata import version
from typing import Any

import harvestfit
from harvestfit.arrays import LEVELS, rounded
from harvestfit.files import csv_text
from harvestfit.ingest import tidy_csv
from harvestfit.results.findings import Findings, json_text, simple_dataset
from harvestfit.results.schema import FORMAT
from harvestfit.results.series import series_of
from harvestfit.results.stored import Stored
from harvestfit.stock import Stock

_LIBRARIES = ("numpy", "scipy", "numba", "emcee", "lmfit", "arviz-stats")


def provenance(stock: Stock, seconds: dict[str, float]) -> dict[str, Any]:
    """Return what is needed to repeat the run. ``seconds`` is the CPU time of each stage."""
    return {
        "inputs": stock.inputs,
        "settings": stock.settings.model_dump(mode="json"),
        "seed": stock.settings.seed,
        "versions": {
            "harvestfit": harvestfit.__version__,
            "python": platform.python_version(),
            **{library: version(library) for library in _LIBRARIES},
        },
        "times": {
            "finished": datetime.now(UTC).isoformat(timespec="seconds"),
            "cpu_seconds": {stage: round(used, 3) for stage, used in seconds.items()},
        },
    }


def _population_csv(findings: Findings) -> str:
    population = findings.fits.population
    rows: Any = []
    if population is not None:
        scaled = population.values if population.catchability else [None] * len(population.years)
        rows = zip(population.years, population.cpue, scaled, strict=True)
    return csv_text(["year", "cpue", "population"], rows)


def _trajectory_csv(findings: Findings) -> str:
    fit = findings.fits.state_space
    header = ["year", *(f"{name}_{level}" for name in fit.trajectory for level in LEVELS)]
    columns = [row for table in fit.trajectory.values() for row in rounded(table)]
    return csv_text(header, zip(fit.years, *columns, strict=True))


def _posterior_netcdf(findings: Findings) -> bytes:
    """Return the file's bytes. Made in memory, since HDF5 does not survive a full disk."""
    import xarray

    fit, start = findings.fits.state_space, findings.outlook.start
    dynamics = start.dynamics
    columns = {name: getattr(dynamics, name) for name in ("r", "K", "sigma", "rho")}
    columns |= {"depletion": start.depletion, "deviation": start.deviation}
    state = xarray.Dataset(
        {name: ("sample", values) for name, values in columns.items()},
        attrs={
            "year": start.year,
            "shape": dynamics.shape,
            "discrete": int(dynamics.discrete),
            "risk": fit.stock.settings.risk.model_dump_json(),
        },
    )
    tree = xarray.DataTree.from_dict({"posterior": fit.posterior, "projection": state})
    if findings.fits.simple is not None and findings.fits.curve is not None:
        tree["simple_fits"] = simple_dataset(findings.fits.simple, findings.fits.curve)
    tree.attrs = {"format": FORMAT, "inference_library": "emcee"}
    return bytes(tree.to_netcdf(engine="h5netcdf"))


def store(findings: Findings, seconds: dict[str, float]) -> Stored:
    """Return the tables, the draws and the summary, as a results folder holds them."""
    summary = findings.summary()
    risk = summary["risk"]
    texts = {
        "table.csv": tidy_csv(findings.stock),
        "population.csv": _population_csv(findings),
        "trajectory.csv": _trajectory_csv(findings),
        "risk.csv": csv_text(list(risk[0]), (list(row.values()) for row in risk)),
        "summary.json": json_text(summary),
        "stock.json": json_text(series_of(findings.stock)),
        "provenance.json": json_text(provenance(findings.stock, seconds)),
    }
    files = {name: text.encode() for name, text in texts.items()}
    return Stored(files | {"posterior.nc": _posterior_netcdf(findings)})
