"""A fit, and a state to project from, as xarray datasets that give back the very same numbers."""

import json
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.inference.fit import Fit, Sampling
from harvestfit.inference.posterior import posterior_of
from harvestfit.inference.sampling.convergence import Convergence
from harvestfit.model.births import BirthsAndDeaths
from harvestfit.model.draws import PATH_DECIMALS, Draws, one_or_each
from harvestfit.model.dynamics import Dynamics
from harvestfit.model.observation import as_observed
from harvestfit.model.state import Forcing, StockState, Yardstick
from harvestfit.stock import Stock

if TYPE_CHECKING:
    from xarray import Dataset, DataTree

_GROWTH = ("r", "K", "sigma", "rho")
_FORCING = {"effects": "sample", "coming": "coming_year", "past": "past_year"}


def _dataset(arrays: dict[str, Floats], **facts: Any) -> "Dataset":
    """Return arrays whose last axis is the draw. One that is alike in all draws is stored once."""
    from xarray import Dataset

    variables = {}
    for name, values in arrays.items():
        alike = name not in _GROWTH and (values == values[..., :1]).all()
        dimensions = (f"{name}_row", "every_sample" if alike else "sample")[-values.ndim :]
        variables[name] = dimensions, values[..., :1] if alike else values
    return Dataset(variables, attrs=facts)


def _arrays(dataset: "Dataset") -> dict[str, Floats]:
    size = dataset.sizes["sample"]
    return {
        str(name): np.broadcast_to(array, (*array.shape[:-1], size)).copy()
        for name, array in dataset.items()
    }


def to_tree(fit: Fit) -> "DataTree":
    """Return the public ``posterior``, and in ``sampled`` what else makes the fit again."""
    from xarray import DataTree

    values = dict(fit.sampled.values)
    if fit.stock.has_table:  # The posterior's biomass gives the path, but for its last year.
        values["log_depletion"] = values["log_depletion"][-1:]
    sampling = json.dumps(fit.sampling and asdict(fit.sampling))
    sampled = _dataset(values, chains=fit.chains, sampling=sampling)
    posterior = posterior_of(fit.stock, fit.every_draw, fit.chains, by_year=False)
    return DataTree.from_dict({"posterior": posterior, "sampled": sampled})


def from_tree(tree: "DataTree", stock: Stock) -> Fit:
    """Return the fit that ``to_tree`` stored for this stock."""
    dataset = tree["sampled"].to_dataset()
    values = _arrays(dataset)
    if stock.has_table:
        biomass = tree["posterior"]["B"].to_numpy().reshape(len(values["K"]), -1).T
        path = np.log(biomass / values["K"])
        if "path_error" in values:  # Some stored fits have it, from their last observation on.
            unstored = len(path) + 1 - len(values["path_error"])
            values["path_error"] = np.pad(values["path_error"], ((unstored, 0), (0, 0)))
            path -= values["path_error"][:-1]
        path = path.round(PATH_DECIMALS)
        values["log_depletion"] = np.ascontiguousarray([*path, *values["log_depletion"]])
    if sampling := json.loads(dataset.attrs["sampling"]):
        sampling = Sampling(**sampling | {"convergence": Convergence(**sampling["convergence"])})
    draws = Draws(values, stock.fitted_catch)
    in_use = tree["posterior"]["index"].to_numpy().tolist() if len(values["log_q"]) else []
    return Fit(as_observed(stock, in_use), draws, int(dataset.attrs["chains"]), sampling)


def state_dataset(state: StockState) -> "Dataset":
    """Return the state. Where the draws' laws differ, its attributes hold the commonest."""
    from xarray import Dataset

    dynamics, usual = state.dynamics, state.best_estimates().dynamics
    columns = {name: getattr(dynamics, name) for name in _GROWTH}
    columns |= {"depletion": state.depletion, "deviation": state.deviation}
    if np.ndim(dynamics.shape) or np.ndim(dynamics.discrete):
        columns |= {"shape": dynamics.laws[0], "discrete": dynamics.laws[1].astype(np.int8)}
    if state.erred is not None:
        columns |= {"erred_peak": state.erred.peak, "erred_fmsy": state.erred.fmsy}
    if state.highest_rate is not None:
        columns["highest_rate"] = state.highest_rate
    facts: dict[str, Any] = {"year": state.year, "shape": usual.shape}
    facts["discrete"] = int(usual.discrete)
    if state.births is not None:
        facts["births"] = json.dumps(asdict(state.births))
    dataset = Dataset({name: ("sample", values) for name, values in columns.items()}, attrs=facts)
    if state.forcing is not None:
        for name, across in _FORCING.items():
            dataset[name] = ("covariate", across), getattr(state.forcing, name)
    return dataset


def state_from_dataset(dataset: "Dataset") -> StockState:
    """Return the state that ``state_dataset`` stored."""
    stored = dataset.attrs | {name: array.to_numpy() for name, array in dataset.items()}
    r, capacity, sigma, rho = (stored[name] for name in _GROWTH)
    shape, discrete = (
        np.array(stored["shape"], float, ndmin=1),
        np.array(stored["discrete"], bool, ndmin=1),
    )
    dynamics = Dynamics(r, capacity, sigma, rho, one_or_each(shape), one_or_each(discrete))
    forcing = Forcing(*(stored[name] for name in _FORCING)) if "effects" in stored else None
    return StockState(
        dynamics,
        int(stored["year"]),
        stored["depletion"],
        stored["deviation"],
        forcing,
        Yardstick(stored["erred_peak"], stored["erred_fmsy"]) if "erred_peak" in stored else None,
        stored.get("highest_rate"),
        BirthsAndDeaths(**json.loads(dataset.attrs["births"])) if "births" in stored else None,
    )
