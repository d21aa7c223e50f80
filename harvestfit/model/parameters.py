"""Named parameters, and their places in the rows of numbers that the sampler moves."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.model.distributions import Distribution


@dataclass(frozen=True)
class Parameter:
    """A parameter that is estimated under a prior, or fixed at a number.

    One with ``labels`` has a value for each, such as one for each index. Several such parameters
    can share a name, where the indices have different priors.
    """

    name: str
    prior: Distribution | float
    labels: tuple[str, ...] | None = None
    shared: bool = False  # Whether every index has this same prior.

    @property
    def title(self) -> str:
        """The key of its prior in the summary."""
        return f"{self.name}[{self.labels[0]}]" if self.labels and not self.shared else self.name


class ParameterTable:
    """The parameters of one fit. A point has a column for each value that is estimated."""

    def __init__(self, parameters: Iterable[Parameter]) -> None:
        self.parameters = tuple(parameters)
        self._estimated: list[tuple[Distribution, slice]] = []
        self._described: dict[str, Distribution] = {}
        self.columns: list[tuple[str, str | None]] = []
        for parameter in self.parameters:
            if not isinstance(parameter.prior, float) and parameter.labels != ():
                first = len(self.columns)
                self.columns += [(parameter.name, label) for label in parameter.labels or [None]]
                self._estimated.append((parameter.prior, slice(first, len(self.columns))))
                self._described[parameter.title] = parameter.prior

    def column(self, name: str) -> int:
        return self.columns.index((name, None))

    def __getitem__(self, name: str) -> Any:
        """Return the prior of a parameter, or the number that it is fixed at."""
        return next(p.prior for p in self.parameters if p.name == name)

    def starts(self, rng: np.random.Generator, size: int) -> Floats:
        return np.hstack([p.starts(rng, (size, at.stop - at.start)) for p, at in self._estimated])

    def log_density(self, points: Floats) -> Floats:
        total = np.zeros(len(points))
        for prior, at in self._estimated:
            total += prior.log_density(points[:, at]).sum(axis=1)
        return total

    def values(self, points: Floats) -> dict[str, Floats]:
        """Return each parameter's values by point, or by label and point if it has labels."""
        estimated, values = iter(self._estimated), {}
        for parameter in self.parameters:
            name, labels = parameter.name, parameter.labels
            if labels == ():
                block = np.empty((0, len(points)))
            elif isinstance(parameter.prior, float):
                block = np.full(
                    (1 if labels is None else len(labels), len(points)), parameter.prior
                )
            else:
                prior, at = next(estimated)
                block = prior.value(np.ascontiguousarray(points[:, at].T))
            if labels is None:
                values[name] = block[0]
            else:
                values[name] = np.vstack([values[name], block]) if name in values else block
        return values

    def describe(self) -> dict[str, dict[str, Any]]:
        """Return the priors of what is estimated, as the summary holds them."""
        return {title: prior.describe() for title, prior in self._described.items()}
