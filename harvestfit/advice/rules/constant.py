"""The same catch every year."""

from harvestfit.advice.record import FisheryRecord
from harvestfit.advice.rules.rule import Rule


class ConstantCatch(Rule):
    kind = "constant"

    def __init__(self, catch: float) -> None:
        self.amount = catch

    def catch(self, record: FisheryRecord) -> float:
        return self.amount
