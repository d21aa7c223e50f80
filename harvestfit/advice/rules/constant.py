"""The same catch every year."""

from harvestfit.advice.record import FisheryRecord
from harvestfit.advice.rules.procedure import Procedure


class ConstantCatch(Procedure):
    kind = "constant"

    def __init__(self, catch: float) -> None:
        self.amount = catch

    def catch(self, record: FisheryRecord) -> float:
        return self.amount
