"""What every check is given."""

from dataclasses import dataclass
from functools import cached_property

from harvestfit.checks.peels import Peel, peels_of
from harvestfit.checks.refits import Answer, answer_of
from harvestfit.checks.trends import contradictory
from harvestfit.inference.fit import Fit, Sampling
from harvestfit.inference.sampling.convergence import Goal

_CONVERGED = Goal(ess=400)


@dataclass(frozen=True)
class Review:
    """A sampled fit, without the model's error or any ``[risk]`` setting, and what checks share."""

    fit: Fit
    sampling: Sampling

    @property
    def converged(self) -> bool:
        return self.sampling.convergence.reaches(_CONVERGED)

    @cached_property
    def worth_refitting(self) -> bool:
        """Without one clear answer, refits are slow and have nothing to be compared with."""
        return self.converged and not contradictory(self.fit.stock)

    @cached_property
    def answer(self) -> Answer:
        return answer_of(self.fit.draws)

    @cached_property
    def peels(self) -> list[Peel]:
        return peels_of(self.fit.stock)
