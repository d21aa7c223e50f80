"""An escapement rule, as Peru manages the anchoveta."""

import numpy as np

from harvestfit.advice.record import Amount, FisheryRecord
from harvestfit.advice.rules.rule import Rule


class Escapement(Rule):
    """Catch = min(rate · survey, survey − keep), from a survey just before the season.

    The survey must be in the unit of the catch. Without ``index``, it is the stock's only one.
    """

    kind = "escapement"

    def __init__(self, keep: float, index: str | None = None, rate: float = 0.35) -> None:
        self.index, self._keep, self._rate = index, keep, rate

    def catch(self, record: FisheryRecord) -> Amount:
        survey = record.preseason[self.index or next(iter(record.preseason))]
        return np.clip(survey - self._keep, 0.0, self._rate * survey)
