"""A finished stock, read from the data files of its results folder."""

import csv
import io
import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from pydantic import ValidationError

from harvestfit.arrays import LEVELS, Floats
from harvestfit.errors import InputError
from harvestfit.files import json_text
from harvestfit.inference.simple.population import Population, population_of
from harvestfit.results import earlier
from harvestfit.results.outdated import OUTDATED
from harvestfit.results.schema import FORMAT, Provenance, Summary
from harvestfit.results.series import columns_of, encoded, stock_of
from harvestfit.settings import Settings
from harvestfit.settings.management import Risk
from harvestfit.stock import Stock
from harvestfit.suspects.amending import as_assessed
from harvestfit.text.stored import reworded

if TYPE_CHECKING:
    import xarray

    from harvestfit.inference.fit import Fit
    from harvestfit.model.state import StockState
    from harvestfit.risk.projection import Future

DATA_FILES = (
    "summary.json",
    "provenance.json",
    "requirements-used.txt",
    "stock.json",
    "table.csv",
    "population.csv",
    "trajectory.csv",
    "risk.csv",
    "posterior.nc",
)


def damaged(path: Path, cause: object) -> InputError:
    if isinstance(cause, ValidationError):
        first = cause.errors()[0]
        cause = f"{'.'.join(map(str, first['loc']))}: {first['msg']}"
    return InputError(f"{path}: cannot be read ({cause}). Assess the stock again to rewrite it.")


@contextmanager
def _parsing(path: Path) -> Iterator[None]:
    """Report whatever goes wrong as damage to this file."""
    try:
        yield
    except InputError:
        raise
    except (OSError, LookupError, TypeError, ValueError, RecursionError, csv.Error) as error:
        raise damaged(path, error) from None


def _missing(path: Path) -> InputError:
    return InputError(
        f"{path}: cannot be read, since there is no {path.name} here. Give a folder that "
        "`harvestfit run` or `harvestfit assess` has finished."
    )


def read_json(path: Path) -> dict[str, Any]:
    """Read one JSON file of a results folder."""
    if not path.is_file():
        raise _missing(path)
    with _parsing(path):
        content = json.loads(path.read_bytes())
    if not isinstance(content, dict):
        raise damaged(path, "it is not a JSON object")
    return content


def read_summary(folder: Path) -> Summary:
    """Read ``summary.json``, in any format released so far. Outdated results are refused."""
    if (folder / OUTDATED).exists():
        raise InputError(
            f"{folder}: these results are out of date; {OUTDATED} there says why. "
            "Bring them up to date with `harvestfit run`."
        )
    return _summary_in(folder)


def _summary_in(folder: Path) -> Summary:
    path = folder / "summary.json"
    summary = read_json(path)
    version = summary.get("format")
    if not isinstance(version, int):
        raise damaged(path, "it has no format number")
    if version > FORMAT:
        raise InputError(
            f"{path}: format {version} is from a later harvestfit; this one reads up to {FORMAT}. "
            "Upgrade harvestfit."
        )
    with _parsing(path):
        return Summary.model_validate(summary)


@dataclass(frozen=True, eq=False, repr=False)
class Stored:
    """All that a report needs. ``files`` holds the bytes of each data file, by name.

    A new assessment builds the same bytes in memory, so it and its folder cannot differ. Each file
    is parsed when it is first needed. ``folder`` is where errors say that it came from.
    """

    files: dict[str, bytes]
    folder: Path = Path()

    @contextmanager
    def _file(self, name: str) -> Iterator[bytes]:
        if name not in self.files:
            raise _missing(self.folder / name)
        with _parsing(self.folder / name):
            yield self.files[name]

    def _group(self, name: str) -> "xarray.Dataset":
        import xarray

        with self._file("posterior.nc") as content:
            return xarray.load_dataset(io.BytesIO(content), group=name, engine="h5netcdf")

    @cached_property
    def summary(self) -> Summary:
        with self._file("summary.json") as content:
            return Summary.model_validate_json(content)

    @cached_property
    def provenance(self) -> Provenance:
        with self._file("provenance.json") as content:
            return Provenance.model_validate_json(content)

    @cached_property
    def table(self) -> dict[str, Floats]:
        """The columns of ``table.csv``, from ``year`` on."""
        with self._file("table.csv") as content:
            return columns_of(content)

    @cached_property
    def stock(self) -> Stock:
        """The stock as it was assessed, without any suspect value that was set aside."""
        return as_assessed(self.as_read, self.summary.suspects)

    @cached_property
    def as_read(self) -> Stock:
        """The series, the reader's notes and the settings, as they were read."""
        with self._file("provenance.json"):
            settings = Settings.model_validate(self.provenance.settings)
        known = {"name": self.summary.stock, "settings": settings, "inputs": self.provenance.inputs}
        if "stock.json" in self.files:
            with self._file("stock.json") as content:
                return stock_of(json.loads(content), **known)
        indices = [row.index for row in self.summary.indices]
        with self._file("table.csv"):
            return stock_of(earlier.series(self.folder, self.table, indices), **known)

    @property
    def years(self) -> list[int]:
        """The table's years. A stock from parameters has one."""
        return list(range(self.summary.years[0], self.summary.years[1] + 1))

    @property
    def population(self) -> Population | None:
        return population_of(self.stock)

    @cached_property
    def trajectory(self) -> dict[str, Floats]:
        """Quantiles of ``B``, ``B_Bmsy`` and ``F_Fmsy``, each as (quantile, year)."""
        if "trajectory.csv" not in self.files:
            return earlier.trajectory(self.stock, self.start.dynamics, self.draws)
        with self._file("trajectory.csv") as content:
            columns, names = columns_of(content), ("B", "B_Bmsy", "F_Fmsy")
            return {n: np.array([columns[f"{n}_{level}"] for level in LEVELS]) for n in names}

    @cached_property
    def posterior(self) -> "xarray.Dataset":
        return self._group("posterior")

    def draws(self, name: str) -> Floats:
        """Return the draws behind the results, for a variable of the posterior, as (draw, ...)."""
        values, sampler = self.posterior[name].to_numpy(), self.summary.sampler
        if sampler is not None and not sampler.pooled:
            # The results come from one ensemble, which is the one that the projection starts from.
            gaps = np.abs(self.posterior["MSY"].to_numpy()[:, 0] - self.start.msy[0])
            return values[np.argmin(gaps)]
        return values.reshape(-1, *values.shape[2:])

    @cached_property
    def simple_fits(self) -> "xarray.Dataset | None":
        """The lines of the simple fits, if the stock had an index for them."""
        if self.summary.curve is None:
            return None
        with suppress(InputError):
            return self._group("simple_fits")
        return earlier.simple_fits(self.stock)

    @cached_property
    def _projection(self) -> "xarray.Dataset":
        return self._group("projection")

    @cached_property
    def start(self) -> "StockState":
        """Each draw's state at the start of the advice year."""
        from harvestfit.inference.storage import state_from_dataset

        with self._file("posterior.nc"):
            return state_from_dataset(self._projection)

    @cached_property
    def fit(self) -> "Fit":
        """The state-space fit itself, which a folder from release 0.1 does not hold."""
        import xarray

        from harvestfit.inference.storage import from_tree

        with self._file("posterior.nc") as content:
            tree = xarray.open_datatree(io.BytesIO(content), engine="h5netcdf")
            if "sampled" not in tree:
                raise InputError(
                    f"{self.folder}: these results are from an earlier harvestfit, which did not "
                    "store the whole fit. Assess the stock again."
                )
            return from_tree(tree.load(), self.stock)

    @property
    def risk(self) -> Risk:
        with self._file("posterior.nc"):
            return Risk.model_validate_json(self._projection.attrs["risk"])

    def future(self, years: int) -> "Future":
        """Return the same future that the stored risks were worked out in."""
        from harvestfit.risk.projection import Future

        return Future(self.start, self.risk, self.summary.seed, years)

    def summary_json(self) -> dict[str, Any]:
        """Return a new copy of what ``summary.json`` holds."""
        return dict(json.loads(self.files["summary.json"]))

    def in_language(self, language: str) -> "Stored":
        """Return the same results with their sentences in another language."""
        summary = reworded(self.summary_json(), language) | {"language": language}
        record = self.provenance.model_dump()
        record["settings"]["language"] = language
        texts = {"summary.json": json_text(summary), "provenance.json": json_text(record)}
        return Stored(self.files | {n: text.encode() for n, text in texts.items()}, self.folder)

    def write(self, folder: Path) -> None:
        """Write the data files into an existing folder."""
        for name, content in self.files.items():
            (folder / name).write_bytes(content)
        if "stock.json" not in self.files:  # The old page, which has the notes, may be replaced.
            (folder / "stock.json").write_bytes(json_text(encoded(self.as_read)).encode())


def read_files(folder: Path) -> Stored:
    """Read the data files that a folder has, outdated or not. Only its summary is checked."""
    _summary_in(folder)
    with _parsing(folder):
        present = (folder / name for name in DATA_FILES if (folder / name).is_file())
        return Stored({path.name: path.read_bytes() for path in present}, folder)


def load(folder: Path | str) -> Stored:
    """Read a finished stock's folder. Anything missing or damaged is an ``InputError``."""
    folder = Path(folder).expanduser()
    read_summary(folder)
    stored = read_files(folder)
    _ = stored.start  # Damage to the draws is reported now, before any work is done.
    return stored
