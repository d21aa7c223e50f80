"""Making the data files of a results folder, stage by stage.

The workflow's jobs hand these very files on, so a run and ``assess`` cannot differ.
"""

import io
import json
import platform
from datetime import UTC, datetime
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

import harvestfit
from harvestfit.arrays import LEVELS, rounded
from harvestfit.files import csv_text, json_text
from harvestfit.inference.simple.population import population_of
from harvestfit.ingest import tidy_csv
from harvestfit.results import code
from harvestfit.results.fits import ThreeFits, simple_dataset
from harvestfit.results.schema import FORMAT
from harvestfit.results.series import encoded
from harvestfit.results.stored import DATA_FILES, Stored
from harvestfit.stock import Stock
from harvestfit.text.stored import reworded

if TYPE_CHECKING:
    import xarray

    from harvestfit.inference.fit import Fit
    from harvestfit.model.state import StockState

Files = dict[str, bytes]

_LIBRARIES = ("numpy", "scipy", "numba")


def provenance(stock: Stock, seconds: dict[str, float]) -> dict[str, Any]:
    """Return what is needed to repeat the run. ``seconds`` is the CPU time of each stage."""
    return {
        "inputs": stock.inputs,
        "settings": stock.settings.model_dump(mode="json"),
        "seed": stock.settings.seed,
        "code": code.code_version(),
        "commit": code.commit(),
        "machine": code.machine(),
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


def _netcdf(data: "xarray.DataTree | xarray.Dataset") -> bytes:
    """Return a file's bytes. They are made in memory, since HDF5 does not survive a full disk."""
    return bytes(data.to_netcdf(engine="h5netcdf"))


def _tree(content: bytes) -> "xarray.DataTree":
    import xarray

    with xarray.open_datatree(io.BytesIO(content), engine="h5netcdf") as tree:
        return tree.load()


def table_files(stock: Stock) -> Files:
    rows: Any = []
    if series := population_of(stock):
        scaled = series.values if series.catchability else [None] * len(series.years)
        rows = zip(series.years, series.cpue, scaled, strict=True)
    return {
        "stock.json": json_text(encoded(stock)).encode(),
        "table.csv": tidy_csv(stock).encode(),
        "population.csv": csv_text(["year", "cpue", "population"], rows).encode(),
    }


def posterior_file(fit: "Fit", **groups: "xarray.Dataset") -> bytes:
    from harvestfit.inference.storage import to_tree

    tree = to_tree(fit)
    tree.attrs = {"format": FORMAT, "inference_library": "harvestfit"}
    for name, group in groups.items():
        tree[name] = group
    return _netcdf(tree)


def fit_files(fits: ThreeFits, fitted: dict[str, Any]) -> Files:
    """Return the draws, and the summary's keys on the fits and the verdict."""
    fit, groups = fits.state_space, {}
    if fits.simple is not None and fits.curve is not None:
        groups["simple_fits"] = simple_dataset(fits.simple, fits.curve)
    return {
        "fit.json": json_text(fitted).encode(),
        "posterior.nc": posterior_file(fit, **groups),
    }


def read_fit(files: Files, stock: Stock) -> tuple["Fit", dict[str, Any]]:
    """Undo ``fit_files``."""
    from harvestfit.inference.storage import from_tree

    return from_tree(_tree(files["posterior.nc"]), stock), json.loads(files["fit.json"])


def trajectory_file(fit: "Fit") -> Files:
    """Return the stock's history. F in a last year with no catch follows the interim catch."""
    header = ["year", *(f"{name}_{level}" for name in fit.trajectory for level in LEVELS)]
    columns = [row for table in fit.trajectory.values() for row in rounded(table)]
    return {"trajectory.csv": csv_text(header, zip(fit.years, *columns, strict=True)).encode()}


def risk_files(summary: dict[str, Any], start: "StockState", stock: Stock) -> Files:
    from harvestfit.inference.storage import state_dataset

    state = state_dataset(start).assign_attrs(risk=stock.settings.risk.model_dump_json())
    rows = summary["risk"]
    return {
        "summary.json": json_text(summary).encode(),
        "risk.csv": csv_text(list(rows[0]), (list(row.values()) for row in rows)).encode(),
        "projection.nc": _netcdf(state),
    }


def store(stock: Stock, files: Files, seconds: dict[str, float]) -> Stored:
    """Put the stages' files together, under the stock's name and unit and in its language."""
    tree = _tree(files["posterior.nc"])
    tree["projection"] = _tree(files["projection.nc"])
    unit, language = stock.settings.unit, stock.settings.language
    summary = reworded(json.loads(files["summary.json"]), language)
    summary |= {"stock": stock.name, "unit": unit, "language": language}
    past = stock.past_advice.items()
    summary["past_advice"] = [{"year": y, "catch": x, "kind": kind} for y, (x, kind) in past]
    finished = {
        "summary.json": json_text(summary).encode(),
        "provenance.json": json_text(provenance(stock, seconds)).encode(),
        "requirements-used.txt": code.requirements().encode(),
        "stock.json": json_text(encoded(stock)).encode(),
        "posterior.nc": _netcdf(tree),
    }
    return Stored({name: (files | finished)[name] for name in DATA_FILES})
