"""The assessment that a manager would make in each simulated future, without refitting."""

from dataclasses import dataclass
from statistics import NormalDist
from typing import Self

import numpy as np

from harvestfit.advice.observation import lag_of
from harvestfit.advice.record import FisheryRecord
from harvestfit.arrays import Floats
from harvestfit.inference.fit import Fit
from harvestfit.inference.updating.posteriors import Posteriors
from harvestfit.model.state import StockState
from harvestfit.risk.policies.hockey_stick import share_of_fmsy
from harvestfit.settings.management import ControlRule


@dataclass(frozen=True)
class _ModelError:
    """What the model's error does to an assessment, on the log scale. A refit would add it too."""

    status_shift: float
    fmsy_shift: float
    catch_variance: float

    @classmethod
    def of(cls, start: StockState) -> Self:
        own, alive = start.model_only, start.biomass > 0
        if not alive.any():
            return cls(0.0, 0.0, 0.0)
        # The error has heavy tails, so its variance would overstate the spread near the middle.
        narrow, wide = (
            np.ptp(np.log(np.percentile((each.fmsy * each.biomass)[alive], [25, 75]))) / 1.349
            for each in (own, start)
        )
        shifts = np.median(np.log([own.bmsy / start.bmsy, start.fmsy / own.fmsy]), axis=1)
        return cls(float(shifts[0]), float(shifts[1]), max(wide**2 - narrow**2, 0.0))


class Reassessment:
    """Follows the record of each future, from the fit's ``start`` in the advice year."""

    def __init__(self, fit: Fit, start: StockState, futures: int) -> None:
        self.posteriors = Posteriors(fit, start.model_only, futures)
        self._error, self._unseen_years = _ModelError.of(start), max(lag_of(fit.stock) - 1, 0)

    def advise(self, record: FisheryRecord, rule: ControlRule) -> tuple[Floats, Floats]:
        """Return the median B/Bmsy and the rule's catch before any cap, in each future.

        Both take the posterior as lognormal, as SPiCT does.
        """
        known, error = self.posteriors, self._error
        while known.year < record.year:
            if known.year == record.year - self._unseen_years:
                known = known.copy()  # Last year's indices are still to come, so it is projected.
            known.pass_year(np.asarray(record.catches[known.year]), record.indices)
        middle, variance = known.estimate()
        b_bmsy = middle.b_bmsy * np.exp(error.status_shift)
        rate = share_of_fmsy(rule, b_bmsy) * middle.fmsy * np.exp(error.fmsy_shift)
        z = NormalDist().inv_cdf(rule.percentile / 100)
        return b_bmsy, middle.catch_at(rate) * np.exp(z * np.sqrt(variance + error.catch_variance))
