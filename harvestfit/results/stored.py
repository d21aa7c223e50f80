"""Reading a results folder back."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from harvestfit.errors import InputError
from harvestfit.results.findings import FORMAT

if TYPE_CHECKING:
    from harvestfit.model.dynamics import StockState
    from harvestfit.risk.projection import Future
    from harvestfit.settings.management import Risk

PROJECTION_GROUP = "projection"
"""The group of ``posterior.nc`` with each draw's state at the start of the advice year."""

OUTDATED = "OUTDATED.txt"
"""The file that marks results whose stock has since changed, failed or been removed."""


def damaged(path: Path, cause: object) -> InputError:
    return InputError(f"{path}: cannot be read ({cause}). Assess the stock again to rewrite it.")


def read_json(path: Path) -> dict[str, Any]:
    """Read one JSON file of a results folder."""
    if not path.is_file():
        raise InputError(
            f"{path.parent}: there is no {path.name} here. Give a folder that `harvestfit run` or "
            "`harvestfit assess` has finished."
        )
    try:
        content = json.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError, RecursionError) as error:
        raise damaged(path, error) from None
    if not isinstance(content, dict):
        raise damaged(path, "it is not a JSON object")
    return content


def read_summary(folder: Path) -> dict[str, Any]:
    """Read ``summary.json``, in any format released so far. Outdated results are refused."""
    if (folder / OUTDATED).exists():
        raise InputError(
            f"{folder}: these results are out of date; {OUTDATED} there says why. "
            "Bring them up to date with `harvestfit run`."
        )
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
    return summary


@dataclass(frozen=True, eq=False)
class Stored:
    """A finished stock: its summary, and all that is needed to project it again."""

    summary: dict[str, Any]
    start: "StockState"
    risk: "Risk"

    def future(self, years: int) -> "Future":
        """Return the same future that the stored risks were worked out in."""
        from harvestfit.risk.projection import Future

        return Future(self.start, self.risk, self.summary["seed"], years)


def load(folder: Path | str) -> Stored:
    import xarray

    from harvestfit.model.dynamics import Dynamics, StockState
    from harvestfit.settings.management import Risk

    folder = Path(folder)
    summary, path = read_summary(folder), folder / "posterior.nc"
    try:
        state = xarray.load_dataset(path, group=PROJECTION_GROUP, engine="h5netcdf")
        r, capacity, sigma, rho, depletion, deviation = (
            state[name].to_numpy() for name in ("r", "K", "sigma", "rho", "depletion", "deviation")
        )
        shape, discrete = float(state.attrs["shape"]), bool(state.attrs["discrete"])
        dynamics = Dynamics(r, capacity, sigma, rho, shape, discrete)
        start = StockState(dynamics, int(state.attrs["year"]), depletion, deviation)
        return Stored(summary, start, Risk.model_validate_json(state.attrs["risk"]))
    except (OSError, KeyError, TypeError, ValueError) as error:
        raise damaged(path, error) from None
