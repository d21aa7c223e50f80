"""Run emcee until it has converged, or until it is plain that it will not.

Four ensembles start apart and burn in separately, by differential evolution. An independence
proposal is then fitted to where they went, refitted, and frozen. Only steps taken under a frozen
proposal are kept. If those mix badly, they serve to fit a better one and are dropped.
"""

import math
from dataclasses import dataclass
from typing import Protocol

import emcee
import numpy as np

from harvestfit.arrays import Floats
from harvestfit.inference.sampling.convergence import Convergence, highest_rhat, sample_sizes
from harvestfit.inference.sampling.moves import ENSEMBLES, DifferentialEvolution, Independence
from harvestfit.inference.sampling.proposal import Proposal

_EVOLUTION_SHARE = 0.1
_ESS_FOR_RHAT = 1000  # About what it takes for every R-hat to come under its limit.
_MOST_BLOB_VALUES = 5e6
_ALLOWANCE = 1e9  # Of work, in a target's ``cost``: a few minutes. A clock would not be repeatable.


class NoSupportError(Exception):
    """The priors give no parameters under which the data are possible."""


class Target(Protocol):
    """A posterior over unbounded coordinates."""

    dimension: int

    @property
    def cost(self) -> float:
        """The work of one evaluation, where one year of a stock with one index is about 1."""

    def start(self, rng: np.random.Generator, size: int, attempt: int) -> Floats:
        """Return widely spread points. Earlier attempts gave too few that were possible."""

    def headline(self, points: Floats) -> Floats:
        """Return the quantities whose ESS counts, along a new first axis.

        R-hat is taken for the first of them, and for every coordinate.
        """

    def __call__(self, points: Floats, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Return each point's log density, or the log of an unbiased estimate, and its blob."""

    def tune(self, points: Floats, blobs: Floats, rng: np.random.Generator) -> None:
        """Adapt to draws from the posterior, without changing it."""

    def steady(self) -> None:
        """Spend more on each estimate of the density."""


@dataclass(frozen=True)
class Chains:
    """The kept draws, as (ensemble, draw, ...)."""

    points: Floats
    blobs: Floats
    log_prob: Floats
    convergence: Convergence
    log_evidence: float
    evaluations: int


@dataclass(frozen=True)
class _Steps:
    """Steps as emcee stores them: (step, walker, ...)."""

    points: Floats
    blobs: Floats
    log_prob: Floats

    def __add__(self, more: "_Steps") -> "_Steps":
        pairs = zip(vars(self).values(), vars(more).values(), strict=True)
        return _Steps(*(np.concatenate(pair) for pair in pairs))

    def __getitem__(self, steps: slice) -> "_Steps":
        return _Steps(*(np.ascontiguousarray(array[steps]) for array in vars(self).values()))

    def __len__(self) -> int:
        return len(self.points)


def _by_ensemble(steps: Floats) -> Floats:
    return steps.swapaxes(0, 1).reshape(ENSEMBLES, steps.shape[0] * steps.shape[1] // ENSEMBLES, -1)


def _flat(steps: Floats) -> Floats:
    return steps.reshape(steps.shape[0] * steps.shape[1], -1)


class _Run:
    """The walkers of one fit, and what moves them."""

    def __init__(self, target: Target, rng: np.random.Generator) -> None:
        self.target, self.rng = target, rng
        self.walkers = ENSEMBLES * 2 * max(16, target.dimension + 4)
        self.stride = max(round(target.dimension / 6), 1)
        self.evaluations, self.spent = 0, 0.0
        self.evolution = DifferentialEvolution(rng)
        self.independence: Independence | None = None
        self.state = self._first_state()

    def density(self, points: Floats) -> tuple[Floats, Floats]:
        self.evaluations += len(points)
        self.spent += len(points) * self.target.cost / _ALLOWANCE
        log_prob, blobs = self.target(points, self.rng)
        return np.where(log_prob < np.inf, log_prob, -np.inf), blobs

    def _first_state(self) -> emcee.State:
        """Start each ensemble from the better of its own candidates."""
        size = self.walkers // ENSEMBLES
        chosen = []
        for _ in range(ENSEMBLES):
            for attempt in range(16):
                points = self.target.start(self.rng, 4 * size, attempt)
                log_prob, blobs = self.density(points)
                best = self.rng.permutation(np.argsort(-log_prob, kind="stable")[:size])
                if np.isfinite(log_prob[best]).all():
                    chosen.append((points[best], log_prob[best], blobs[best]))
                    break
            else:
                raise NoSupportError
        points, log_prob, blobs = map(np.concatenate, zip(*chosen, strict=True))
        return emcee.State(points, log_prob=log_prob, blobs=blobs)

    def advance(self, kept: int, thin: int = 1) -> _Steps:
        moves: list[tuple[emcee.moves.Move, float]] = [(self.evolution, _EVOLUTION_SHARE)]
        if self.independence is not None:
            moves.append((self.independence, 1 - _EVOLUTION_SHARE))
            self.independence.steps_left = int(kept * thin * (1 - _EVOLUTION_SHARE))
        sampler = emcee.EnsembleSampler(
            self.walkers, self.target.dimension, self.density, moves=moves, vectorize=True
        )
        sampler.log_prob_fn = self.density  # emcee's own wrapper prints every walker on Ctrl-C.
        self.state.random_state = np.random.RandomState(self.rng.integers(2**32)).get_state()
        self.state = sampler.run_mcmc(self.state, kept, thin_by=thin, skip_initial_state_check=True)
        return _Steps(sampler.get_chain(), sampler.get_blobs(), sampler.get_log_prob())

    def reset_stragglers(self) -> None:
        """Move walkers far below the rest of their ensemble onto better ones of it."""
        state = self.state
        for members in np.arange(self.walkers).reshape(ENSEMBLES, -1):
            log_prob = state.log_prob[members]
            ranked = members[np.argsort(-log_prob, kind="stable")]
            cut = state.log_prob[ranked[len(ranked) // 4]] - 6 - self.target.dimension
            lost = members[log_prob < cut]
            found = self.rng.choice(
                ranked[: min(len(ranked) // 2, len(ranked) - len(lost))], len(lost)
            )
            for array in (state.coords, state.log_prob, state.blobs):
                array[lost] = array[found]

    def burn_in(self) -> _Steps:
        """Evolve until the density stops rising, and return the last steps."""
        level = -np.inf
        for _ in range(40):
            self.reset_stragglers()
            steps = self.advance(6, thin=self.stride)
            previous, level = level, float(np.median(self.state.log_prob))
            if level - previous < 0.5 or self.spent > 0.25:
                break
        return steps

    def refit(self, steps: _Steps) -> Independence:
        """Fit a new proposal to the steps, and let the target learn from them."""
        points = _flat(steps.points)
        self.target.tune(points, _flat(steps.blobs), self.rng)
        moves = np.count_nonzero(np.diff(steps.points[:, :, 0], axis=0))
        effective = self.walkers + (0.5 * moves if self.independence else 0)
        self.independence = Independence(Proposal(points, effective, self.rng), self.rng)
        self.reset_stragglers()
        return self.independence


def _efficiency(independence: Independence) -> float:
    """Return about how many effective draws an evaluation gives, from how many were accepted."""
    acceptance = max(independence.acceptance, 0.02)
    return 0.7 * acceptance / (2 - acceptance)


def _draw(run: _Run, ess: float, efficiency: float, most: float) -> tuple[_Steps, Convergence]:
    """Take steps until ``ess`` is reached, or until that looks like needing over ``most``."""
    by_memory = _MOST_BLOB_VALUES / max(run.state.blobs.shape[1], 1)
    room = max(1.5 * ess, 3000, min(3.5 * ess, by_memory)) / run.walkers
    wanted = min(max(max(ess, _ESS_FOR_RHAT) / (efficiency * run.walkers), 16), most)
    thin = math.ceil(wanted / room)
    steps = run.advance(math.ceil(wanted / thin), thin)
    while True:
        points = _by_ensemble(steps.points)
        headline = run.target.headline(points)
        sizes = sample_sizes(headline)
        wanted = thin * len(steps) * max(1.15 * ess / min(sizes), 1.4)
        if min(sizes) >= ess or not wanted <= most:  # R-hat is the dearer, so it waits for that.
            watched = np.concatenate([headline[:1], np.moveaxis(points, 2, 0)])
            convergence = Convergence(*sizes, highest_rhat(watched))
            if convergence.reaches(ess) or not wanted <= most:
                return steps, convergence
        while wanted / thin > 1.5 * room:
            steps, thin = steps[(len(steps) - 1) % 2 :: 2], 2 * thin
        steps += run.advance(max(math.ceil(wanted / thin) - len(steps), 1), thin)


def sample(target: Target, ess: float, rng: np.random.Generator, attempts: int = 4) -> Chains:
    """Sample until bulk and tail ESS reach ``ess`` and R-hat is under 1.01, or give up."""
    with np.errstate(all="ignore"):
        run = _Run(target, rng)
        steps = run.burn_in()
        for length in (8, 12, 16):
            independence = run.refit(steps)
            steps = run.advance(length, thin=run.stride)[length // 4 :]
            if (
                ess / _efficiency(independence) < 3 * length * run.stride * run.walkers
                or run.spent > 0.5
            ):
                break  # A better proposal would cost more than it saved.
        for attempt in range(attempts):
            acceptance, efficiency = max(independence.acceptance, 0.02), _efficiency(independence)
            if attempt:
                target.steady()
            independence = run.refit(steps)
            run.advance(1, thin=min(math.ceil(2 / acceptance), 30))
            most = max(ess, _ESS_FOR_RHAT) / run.walkers * 16 * 2**attempt
            affordable = (1 - run.spent) * _ALLOWANCE / (target.cost * run.walkers)
            steps, convergence = _draw(run, ess, efficiency, max(min(most, affordable), 16))
            if convergence.reaches(ess) or affordable < 2 * most:
                break
        return Chains(
            points=_by_ensemble(steps.points),
            blobs=_by_ensemble(steps.blobs),
            log_prob=_by_ensemble(steps.log_prob)[:, :, 0],
            convergence=convergence,
            log_evidence=independence.log_evidence,
            evaluations=run.evaluations,
        )
