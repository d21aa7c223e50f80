"""Several ensembles of walkers, and the two Metropolis–Hastings moves that carry them.

A walker keeps its estimate of the density until it moves, so the chain is exact even where that
estimate is noisy (pseudo-marginal MCMC: Andrieu and Roberts 2009, doi:10.1214/07-AOS574).
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.inference.sampling.proposal import Proposal

ENSEMBLES = 4
"""Walkers are stored ensemble after ensemble."""


@dataclass(frozen=True)
class States:
    """Points, each with its log density and its blob. They are indexed together, as one array."""

    points: Floats
    log_prob: Floats
    blobs: Floats

    @staticmethod
    def joined(parts: Iterable["States"]) -> "States":
        return States(*map(np.concatenate, zip(*(vars(p).values() for p in parts), strict=True)))

    def __len__(self) -> int:
        return len(self.points)

    def __getitem__(self, at: Any) -> "States":
        return States(self.points[at], self.log_prob[at], self.blobs[at])

    def __setitem__(self, at: Any, new: "States") -> None:
        self.points[at], self.log_prob[at], self.blobs[at] = new.points, new.log_prob, new.blobs


class Walkers:
    """The walkers' current ``states``, and a tally of the jumps that they were offered."""

    def __init__(
        self, states: States, evaluate: Callable[[Floats], States], rng: np.random.Generator
    ) -> None:
        self.states, self._evaluate, self._rng = states, evaluate, rng
        self._halves = np.arange(len(states)).reshape(ENSEMBLES, 2, -1)
        self.forget_jumps()

    def __len__(self) -> int:
        return len(self.states)

    def forget_jumps(self) -> None:
        self._offered, self._accepted, self._log_total_weight = 0, 0, -math.inf

    @property
    def acceptance(self) -> float:
        """The share of the jumps that were accepted."""
        return self._accepted / self._offered

    @property
    def log_evidence(self) -> float:
        """The log of the density's integral, with the jumps on offer as an importance sample."""
        return self._log_total_weight - math.log(self._offered)

    def evolve(self, sides: tuple[int, ...] = (0, 1)) -> None:
        """Step each walker along the gap between two others, from the other half of its ensemble.

        This is differential evolution (ter Braak 2006, doi:10.1007/s11222-006-8769-1). It is exact
        for one of the ``sides`` at a time. Both at once is quicker, and serves for burn-in.
        """
        states, size = self.states, self._halves.shape[2]
        movers = self._halves[:, sides].ravel()
        others = np.repeat(self._halves[:, [1 - side for side in sides], 0], size)
        uniforms = self._rng.random((4, len(movers)))
        first = (uniforms[0] * size).astype(int)
        second = (first + 1 + (uniforms[1] * (size - 1)).astype(int)) % size
        reach = 2.38 / math.sqrt(2 * states.points.shape[1]) * (0.3 + 0.9 * uniforms[2])
        gaps = states.points[others + first] - states.points[others + second]
        offered = self._evaluate(states.points[movers] + reach[:, None] * gaps)
        moved = np.log(uniforms[3]) < offered.log_prob - states.log_prob[movers]
        states[movers[moved]] = offered[moved]

    def jump(self, proposal: Proposal, steps: int, kept: slice) -> States:
        """Take steps to fresh points of the proposal. Return the ``kept`` ones, by step and walker.

        The points do not depend on the walkers, so all of them are evaluated at once. A jump is
        accepted by the ratio of weights, where a weight is the density over the proposal's.
        """
        count = len(self)
        points, log_proposal = proposal.draw(self._rng, steps * count)
        pool = States.joined([self.states, self._evaluate(points)])
        log_proposal = np.concatenate([proposal.log_density(self.states.points), log_proposal])
        log_weights = pool.log_prob - log_proposal
        bars = log_weights + self._rng.standard_exponential(len(pool))
        held = np.arange(len(pool)).reshape(-1, count)  # Row 0 is where the walkers start.
        for step in range(1, steps + 1):
            refused = ~(bars[held[step]] > log_weights[held[step - 1]])
            np.copyto(held[step], held[step - 1], where=refused)
        self._offered += steps * count
        self._accepted += int(np.count_nonzero(np.diff(held, axis=0)))
        top = max(log_weights[count:].max(), self._log_total_weight)
        if top > -math.inf:
            total = np.exp(log_weights[count:] - top).sum() + np.exp(self._log_total_weight - top)
            self._log_total_weight = float(top + np.log(total))
        self.states = pool[held[-1]]
        return pool[held[1:][kept]]

    def reset_stragglers(self) -> None:
        """Move walkers far below the rest of their ensemble onto better ones of it."""
        states = self.states
        for members in self._halves.reshape(ENSEMBLES, -1):
            ranked = members[np.argsort(-states.log_prob[members], kind="stable")]
            cut = states.log_prob[ranked[len(ranked) // 4]] - 6 - states.points.shape[1]
            if len(lost := members[states.log_prob[members] < cut]):
                better = ranked[: min(len(ranked) // 2, len(ranked) - len(lost))]
                states[lost] = states[self._rng.choice(better, len(lost))]
