"""What every check is given."""

from dataclasses import dataclass
from functools import cached_property

from harvestfit.checks.peels import Peel, peels_of
from harvestfit.inference.fit import Fit, Sampling

_MIN_ESS = 400


@dataclass(frozen=True)
class Review:
    """A sampled fit, and the refits that several checks share."""

    fit: Fit
    sampling: Sampling

    @property
    def converged(self) -> bool:
        """If not, no check refits: that would be slow, with no answer to compare with."""
        return self.sampling.convergence.reaches(_MIN_ESS)

    @cached_property
    def peels(self) -> list[Peel]:
        return peels_of(self.fit.stock)
