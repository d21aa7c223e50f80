"""Sample until the chains have converged, or until it is plain that they will not.

Four ensembles start apart and burn in separately, by differential evolution. An independence
proposal is then fitted to where they went, refitted a few times, and frozen. Steps are kept from
the last round of fitting on, or only after it if that round mixed badly. If the kept steps mix
badly too, they serve to fit a better proposal and are dropped.

Given a guess at the posterior, the first proposal is fitted to that, and burn-in is only for when
the guess proves poor.
"""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.inference.sampling.convergence import Convergence, Goal, highest_rhat, sample_sizes
from harvestfit.inference.sampling.proposal import Proposal
from harvestfit.inference.sampling.walkers import ENSEMBLES, States, Walkers

_JUMPS = 16  # Steps of the proposal for each one of differential evolution.
_POOR_GUESS = 0.12  # The acceptance under which a guess is no substitute for burn-in.
_GOOD_GUESS = 0.4  # The acceptance over which its proposal is not fitted again.
_WELL_MIXED = 0.55  # The acceptance over which the last round of fitting is kept.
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


def _by_ensemble(steps: Floats) -> Floats:
    return steps.swapaxes(0, 1).reshape(ENSEMBLES, steps.shape[0] * steps.shape[1] // ENSEMBLES, -1)


def _flat(steps: Floats) -> Floats:
    return steps.reshape(steps.shape[0] * steps.shape[1], -1)


class _Run:
    """The walkers of one fit, the proposal that they jump by, and the work that is ``spent``."""

    def __init__(self, target: Target, rng: np.random.Generator, guess: Floats | None) -> None:
        self.target, self.rng = target, rng
        self.stride = max(round(target.dimension / 6), 1)
        self.evaluations, self.spent = 0, 0.0
        self.proposal: Proposal | None = None
        size = 2 * max(16, target.dimension + 4)
        first = States.joined(self._first_states(size, guess) for _ in range(ENSEMBLES))
        self.walkers = Walkers(first, self._evaluate, rng)

    def _evaluate(self, points: Floats) -> States:
        self.evaluations += len(points)
        self.spent += len(points) * self.target.cost / _ALLOWANCE
        log_prob, blobs = self.target(points, self.rng)
        return States(points, np.where(log_prob < np.inf, log_prob, -np.inf), blobs)

    def _first_states(self, size: int, guess: Floats | None) -> States:
        """Return one ensemble's start: the better of its own candidates."""
        for attempt in range(16):
            if guess is None or attempt > 1:
                candidates = self._evaluate(self.target.start(self.rng, 4 * size, attempt))
            else:
                candidates = self._evaluate(self.rng.choice(guess, (1 + 3 * attempt) * size))
            best = self.rng.permutation(np.argsort(-candidates.log_prob, kind="stable")[:size])
            if np.isfinite(candidates.log_prob[best]).all():
                return candidates[best]
        raise NoSupportError

    def try_guess(self, guess: Floats) -> States | None:
        """Return steps under a proposal fitted to the guess, or ``None`` if few were accepted."""
        self.proposal = Proposal(guess, len(guess) / 2, self.rng)
        self.advance(1, thin=3)
        self.walkers.forget_jumps()
        steps = self.advance(5, thin=1)
        return steps if self.acceptance > _POOR_GUESS else None

    def burn_in(self) -> States:
        """Evolve until the density stops rising, and return the last steps."""
        self.proposal, level, everyone = None, -np.inf, np.arange(len(self.walkers))[None]
        for _ in range(40):
            self.walkers.reset_stragglers()
            steps = []
            for _ in range(6):
                for _ in range(self.stride):
                    self.walkers.evolve()
                steps.append(self.walkers.states[everyone])
            previous, level = level, float(np.median(self.walkers.states.log_prob))
            if level - previous < 0.5 * self.stride or self.spent > 0.25:
                break
        return States.joined(steps)

    def adapt(self, steps: States) -> None:
        """Fit a new proposal to the steps, and let the target learn from them."""
        points = _flat(steps.points)
        self.target.tune(points, _flat(steps.blobs), self.rng)
        moves = np.count_nonzero(np.diff(steps.points[:, :, 0], axis=0))
        effective = len(self.walkers) + (0.5 * moves if self.proposal else 0)
        self.proposal = Proposal(points, effective, self.rng)
        self.walkers.forget_jumps()
        self.walkers.reset_stragglers()

    def advance(self, kept: int, thin: int) -> States:
        """Take ``thin`` steps for each that is kept, and return those by step and walker."""
        assert self.proposal is not None
        parts = []
        for done in range(0, kept * thin, _JUMPS):
            self.walkers.evolve(sides=(int(self.rng.integers(2)),))
            steps, first_kept = min(_JUMPS, kept * thin - done), -(done + 1) % thin
            parts.append(self.walkers.jump(self.proposal, steps, slice(first_kept, None, thin)))
        return States.joined(parts)

    @property
    def acceptance(self) -> float:
        return max(self.walkers.acceptance, 0.02)

    @property
    def efficiency(self) -> float:
        """About how many effective draws an evaluation gives, from how many were accepted."""
        return 0.8 * self.acceptance**2


def _draw(
    run: _Run, goal: Goal, efficiency: float, most: float, earlier: States
) -> tuple[States, Convergence]:
    """Return steps that reach the goal, or those so far once it looks to need over ``most``.

    They carry on from the ``earlier`` steps.
    """
    ess, walkers = goal.ess, len(run.walkers)
    by_memory = _MOST_BLOB_VALUES / max(run.walkers.states.blobs.shape[1], 1)
    room = max(1.5 * ess, 3000, min(3.5 * ess, by_memory)) / walkers
    wanted = min(max(goal.likely_ess / (efficiency * walkers), 16), most)
    thin = math.ceil(wanted / room)
    earlier = earlier[:: math.ceil(thin / run.stride)]
    more = run.advance(max(math.ceil(wanted / thin) - len(earlier), 8), thin)
    steps = States.joined([earlier, more])
    while True:
        points = _by_ensemble(steps.points)
        headline = run.target.headline(points)
        sizes = sample_sizes(headline)
        wanted = thin * len(steps) * max(1.15 * ess / max(min(sizes), 1), 1.4)
        if min(sizes) >= ess or not wanted <= most:  # R-hat is the dearer, so it waits for that.
            watched = np.concatenate([headline[:1], np.moveaxis(points, 2, 0)])
            convergence = Convergence(*sizes, highest_rhat(watched))
            if convergence.reaches(goal) or not wanted <= most:
                return steps, convergence
        while wanted / thin > 1.5 * room:
            steps, thin = steps[(len(steps) - 1) % 2 :: 2], 2 * thin
        more = run.advance(max(math.ceil(wanted / thin) - len(steps), 1), thin)
        steps = States.joined([steps, more])


def sample(
    target: Target, goal: Goal, rng: np.random.Generator, guess: Floats | None = None
) -> Chains:
    """Return chains that reach the goal, or the last try at it.

    ``guess`` is a sample of points from a posterior much like the target.
    """
    with np.errstate(all="ignore"):
        run = _Run(target, rng, guess)
        steps = (guess is not None and run.try_guess(guess)) or run.burn_in()
        walkers = len(run.walkers)
        as_guessed = run.proposal is not None and run.acceptance > _GOOD_GUESS
        for length in () if as_guessed else (6, 10, 20):
            price = 3 * length * run.stride * walkers
            if run.proposal and (goal.likely_ess / run.efficiency < price or run.spent > 0.5):
                break  # A better proposal would cost more than it saved.
            run.adapt(steps)
            steps = run.advance(length, run.stride)[length // 4 :]
        for attempt in range(goal.attempts):
            acceptance, efficiency = run.acceptance, run.efficiency
            if attempt:
                target.steady()
            if attempt or not as_guessed:
                run.adapt(steps)
            if attempt or acceptance < _WELL_MIXED:
                steps = run.advance(1, thin=min(math.ceil(2 / acceptance), 30))
            most = max(goal.ess, 1000) / walkers * 16 * 2**attempt
            affordable = (1 - run.spent) * _ALLOWANCE / (target.cost * walkers)
            steps, convergence = _draw(run, goal, efficiency, max(min(most, affordable), 16), steps)
            if convergence.reaches(goal) or affordable < 2 * most:
                break
        return Chains(
            points=_by_ensemble(steps.points),
            blobs=_by_ensemble(steps.blobs),
            log_prob=_by_ensemble(steps.log_prob)[:, :, 0],
            convergence=convergence,
            log_evidence=run.walkers.log_evidence,
            evaluations=run.evaluations,
        )
