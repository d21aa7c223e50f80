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
    """Propose afresh from a fixed density. The same proposals estimate the model's evidence.

    Proposals do not depend on the walkers, so many steps' worth are drawn and evaluated at once.
    ``steps_left`` is about how many more will be wanted.
    """

    _MOST_VALUES = 100_000  # In the blobs of one batch.

    def __init__(self, proposal: Proposal, rng: np.random.Generator) -> None:
        self._proposal, self._rng = proposal, rng
        self._queue: list[tuple[Floats, ...]] = []
        self._first_coordinate, self._density = np.empty(0), np.empty(0)
        self._log_weights: list[Floats] = []
        self._accepted, self.steps_left = 0, 0

    def _fill_queue(self, model: Model, state: State) -> None:
        walkers = len(state.coords)
        steps = max(min(self.steps_left, self._MOST_VALUES // state.blobs.size), 1)
        points, density = self._proposal.draw(self._rng, steps * walkers)
        parts = points, density, *model.log_prob_fn(points), np.log(self._rng.random(len(points)))
        by_step = (part.reshape(steps, walkers, *part.shape[1:]) for part in parts)
        self._queue = list(zip(*by_step, strict=True))

    def propose(self, model: Model, state: State) -> tuple[State, NDArray[np.bool_]]:
        if not self._queue:
            self._fill_queue(model, state)
        if not np.array_equal(self._first_coordinate, state.coords[:, 0]):  # Another move has run.
            self._density = self._proposal.log_density(state.coords)
        points, density, log_prob, blobs, log_uniform = self._queue.pop()
        log_weights = log_prob - density
        moved = log_uniform < log_weights - (state.log_prob - self._density)
        movers = np.flatnonzero(moved)
        _accept(state, movers, points[movers], log_prob[movers], blobs[movers])
        self._density[movers] = density[movers]
        self._first_coordinate = state.coords[:, 0].copy()
        self._log_weights.append(log_weights)
        self._accepted += len(movers)
        self.steps_left -= 1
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
