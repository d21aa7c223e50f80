"""Two species with uncertain parameters: their equilibria, and the chance that either is lost."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from harvestfit import theory
from harvestfit.arrays import Floats, Quantiles, quantiles
from harvestfit.theory import Pair, PairEquilibrium

DRAWS = 2000


@dataclass(frozen=True, eq=False)
class Community:
    """Two species, as draws and at central values, with the starting sizes where they are known.

    ``basis`` says in words where the parameters and their uncertainty come from.
    """

    model: str
    names: tuple[str, str]
    units: tuple[str | None, str | None]
    central: Pair
    draws: Pair
    starts: Floats | None
    basis: list[str]
    unfit: tuple[str, ...] = ()

    @property
    def start(self) -> Floats | None:
        return None if self.starts is None else np.median(self.starts, axis=0)

    @property
    def title(self) -> str:
        first, second = self.names
        if self.model == "competition":
            return f"Competition between {first} and {second}"
        return f"Predation by {second} on {first}"

    @property
    def is_uncertain(self) -> bool:
        return len(self.draws.g) > 1


@dataclass(frozen=True, eq=False)
class Prospects:
    """What a community comes to. A species is lost when it is down to ``lost`` of its start.

    ``coexistence`` holds the sizes at the equilibrium that keeps both, over the draws that have
    one; ``losses`` holds the share of draws that lose the first, the second and either.
    """

    community: Community
    years: float
    lost: float
    equilibria: list[PairEquilibrium]
    outcome: str | None
    outcomes: dict[str, float]
    p_coexistence: float
    coexistence: tuple[Quantiles, Quantiles] | None
    path: Floats | None
    losses: tuple[float, ...] | None

    @property
    def times(self) -> Floats:
        return _times(self.years)

    def lost_at(self, species: int) -> float:
        """Return the year by which the central path has lost a species; infinite if it has not."""
        assert self.path is not None
        return float(self.times[self.path[:, species] == 0].min(initial=np.inf))


def _times(years: float) -> Floats:
    return np.linspace(0.0, years, 20_001)


def _holds_both(point: PairEquilibrium) -> bool:
    return min(point.stocks) > 0 and (point.stable or point.kind == "centre")


def _coexistence(draws: Pair) -> Floats:
    """Return the equilibrium that keeps both species, for each draw that has one."""
    quotas = np.broadcast_to(draws.h, draws.g.shape)
    each = (Pair(*terms).equilibria() for terms in zip(draws.g, draws.m, quotas, strict=True))
    kept = (next(filter(_holds_both, points), None) for points in each)
    return np.array([point.stocks for point in kept if point])


def _winners(model: str, pair: Pair) -> list[str]:
    """Return the winner of each draw, where the theory names one: in competition under efforts."""
    if model != "competition" or pair.h.any():
        return []
    g, b = pair.g.reshape(-1, 2).T, -pair.m.reshape(-1, 4).T
    # The outcome depends only on growth less effort, so g may be split into any such pair.
    births = np.where(g > 0, g, 1.0)
    return theory.competition_outcome(*births, *b, *(births - g)).tolist()


def foresee(community: Community, years: float, lost: float) -> Prospects:
    central, draws, starts = community.central, community.draws, community.starts
    kept, winners = _coexistence(draws), _winners(community.model, draws)
    path = losses = None
    if starts is not None and (start := community.start) is not None:
        path = central.paths(start[0], start[1], _times(years), lost * start)
        gone = draws.paths(starts[:, 0], starts[:, 1], years, lost * starts)[:, 0] == 0
        losses = (*gone.mean(axis=0).tolist(), float(gone.any(axis=1).mean()))
    return Prospects(
        community=community,
        years=years,
        lost=lost,
        equilibria=central.equilibria(),
        outcome=next(iter(_winners(community.model, central)), None),
        outcomes={name: count / len(winners) for name, count in Counter(winners).most_common()},
        p_coexistence=len(kept) / len(draws.g),
        coexistence=(quantiles(kept[:, 0]), quantiles(kept[:, 1])) if len(kept) else None,
        path=path,
        losses=losses,
    )
