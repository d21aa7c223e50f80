"""A fit, and a state to project from, as xarray datasets that give back the very same numbers."""

import json
from dataclasses import asdict
from typing import TYPE_CHECKING

import numpy as np

from harvestfit.inference.fit import Fit, Sampling
from harvestfit.inference.sampling.convergence import Convergence
from harvestfit.model.draws import Draws
from harvestfit.model.dynamics import Dynamics, StockState
from harvestfit.stock import Stock

if TYPE_CHECKING:
    from xarray import Dataset, DataTree

_GROWTH = ("r", "K", "sigma", "rho")


def to_tree(fit: Fit) -> "DataTree":
    """Return the public ``posterior``, and in ``sampled`` what else makes the fit again."""
    from xarray import Dataset, DataTree

    draws, sampling = fit.sampled, fit.sampling and asdict(fit.sampling)
    variables = {
        name: ((f"{name}_row", "sample")[-values.ndim :], values)
        for name, values in draws.values.items()
    }
    facts = {
        "chains": fit.chains,
        "discrete": int(draws.discrete),
        "sampling": json.dumps(sampling),
    }
    return DataTree.from_dict(
        {"posterior": fit.posterior, "sampled": Dataset(variables, attrs=facts)}
    )


def from_tree(tree: "DataTree", stock: Stock) -> Fit:
    dataset = tree["sampled"].to_dataset()
    values = {str(name): np.ascontiguousarray(array) for name, array in dataset.items()}
    if sampling := json.loads(dataset.attrs["sampling"]):
        sampling = Sampling(**sampling | {"convergence": Convergence(**sampling["convergence"])})
    draws = Draws(values, stock.fitted_catch, bool(dataset.attrs["discrete"]))
    return Fit(stock, draws, int(dataset.attrs["chains"]), sampling)


def state_dataset(state: StockState) -> "Dataset":
    from xarray import Dataset

    dynamics = state.dynamics
    columns = {name: getattr(dynamics, name) for name in _GROWTH}
    columns |= {"depletion": state.depletion, "deviation": state.deviation}
    facts = {"year": state.year, "shape": dynamics.shape, "discrete": int(dynamics.discrete)}
    return Dataset({name: ("sample", values) for name, values in columns.items()}, attrs=facts)


def state_from_dataset(dataset: "Dataset") -> StockState:
    columns, facts = {name: array.to_numpy() for name, array in dataset.items()}, dataset.attrs
    r, capacity, sigma, rho = (columns[name] for name in _GROWTH)
    dynamics = Dynamics(r, capacity, sigma, rho, float(facts["shape"]), bool(facts["discrete"]))
    return StockState(dynamics, int(facts["year"]), columns["depletion"], columns["deviation"])
