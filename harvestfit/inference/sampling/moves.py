"""emcee moves for several ensembles at once, with a noisy likelihood.

A walker keeps its estimate of the density until it moves, which makes the chain exact
(pseudo-marginal MCMC: Andrieu and Roberts 2009). The moves call the vectorised density directly,
because emcee's own call unpacks the blobs one walker at a time.
"""

import math

import numpy as np
from emcee.model import Model
from emcee.moves import Move
from emcee.state import State
from numpy.typing import NDArray

from harvestfit.arrays import Floats
from harvestfit.inference.sampling.proposal import Proposal

ENSEMBLES = 4
"""Walkers are stored ensemble after ensemble."""


class DifferentialEvolution(Move):
    """Step along the difference of two walkers of the same ensemble (ter Braak 2006)."""

    def __init__(self, rng: np.random.Generator) -> None:
        self._rng = rng

    def propose(self, model: Model, state: State) -> tuple[State, NDArray[np.bool_]]:
        rng, (walkers, dimension) = self._rng, state.coords.shape
        halves = np.arange(walkers).reshape(ENSEMBLES, 2, -1)
        size = halves.shape[2]
        accepted = np.zeros(walkers, dtype=bool)
        for side in (0, 1):
            movers = halves[:, side].ravel()
            base = np.repeat(halves[:, 1 - side, 0], size)
            uniforms = rng.random((4, len(movers)))
            first = (uniforms[0] * size).astype(int)
            second = (first + 1 + (uniforms[1] * (size - 1)).astype(int)) % size
            reach = 2.38 / math.sqrt(2 * dimension) * (0.3 + 0.9 * uniforms[2])
            gaps = state.coords[base + first] - state.coords[base + second]
            points = state.coords[movers] + reach[:, None] * gaps
            log_prob, blobs = model.log_prob_fn(points)
            moved = np.log(uniforms[3]) < log_prob - state.log_prob[movers]
            _accept(state, movers[moved], points[moved], log_prob[moved], blobs[moved])
            accepted[movers] = moved
        return state, accepted


class Independence(Move):
    """Propose afresh from a fixed density. The same proposals estimate the model's evidence."""

    _BATCH = 12  # Steps' worth of proposals drawn at once.

    def __init__(self, proposal: Proposal, rng: np.random.Generator) -> None:
        self._proposal, self._rng = proposal, rng
        self._queue: list[tuple[Floats, Floats]] = []
        self._coords: Floats | None = None
        self._density = np.empty(0)
        self._log_weights: list[Floats] = []
        self._accepted = 0

    def propose(self, model: Model, state: State) -> tuple[State, NDArray[np.bool_]]:
        walkers = len(state.coords)
        if not self._queue:
            batch = self._proposal.draw(self._rng, self._BATCH * walkers)
            self._queue = list(zip(*(np.split(part, self._BATCH) for part in batch), strict=True))
        if self._coords is None or not np.array_equal(self._coords, state.coords):
            self._density = self._proposal.log_density(state.coords)
        points, density = self._queue.pop()
        log_prob, blobs = model.log_prob_fn(points)
        log_weights = log_prob - density
        moved = np.log(self._rng.random(walkers)) < log_weights - (state.log_prob - self._density)
        _accept(state, np.flatnonzero(moved), points[moved], log_prob[moved], blobs[moved])
        self._density[moved] = density[moved]
        self._coords = state.coords.copy()
        self._log_weights.append(log_weights)
        self._accepted += int(moved.sum())
        return state, moved

    @property
    def acceptance(self) -> float:
        return self._accepted / max(sum(map(len, self._log_weights)), 1)

    @property
    def log_evidence(self) -> float:
        """The log of the density's integral, by importance sampling."""
        log_weights = np.concatenate(self._log_weights)
        top = log_weights.max()
        return float(top + np.log(np.mean(np.exp(log_weights - top))))


def _accept(
    state: State, walkers: NDArray[np.intp], points: Floats, log_prob: Floats, blobs: Floats
) -> None:
    state.coords[walkers], state.log_prob[walkers], state.blobs[walkers] = points, log_prob, blobs
