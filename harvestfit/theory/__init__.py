"""The mathematics of harvesting, as functions that take arrays of posterior draws.

Arguments broadcast, and scalars give scalars. A time that never comes is ``inf``, a quantity that
does not exist is ``nan``, and a value out of range raises ``InputError``.
"""

from harvestfit.theory.competition import competition_n1, competition_n2, competition_outcome
from harvestfit.theory.effort import (
    cpue_population,
    effort_equilibrium,
    effort_stock,
    effort_time_to_level,
    effort_total_catch,
    effort_yield,
    efforts_for_yield,
    logistic_stock,
)
from harvestfit.theory.laws import Equilibria, Growth, msy, msy_stock
from harvestfit.theory.markets import (
    Market,
    cooperative_harvest,
    cournot_harvest,
    firm_cost,
    firm_harvest,
)
from harvestfit.theory.numerical import (
    Equilibrium,
    harvest_equilibria,
    harvest_path,
    harvest_time_to_level,
)
from harvestfit.theory.pairs import Pair, PairEquilibrium
from harvestfit.theory.predation import predator_equilibrium, prey_equilibrium
from harvestfit.theory.quota import (
    extinction_time,
    max_safe_quota,
    quota_stock,
    quota_time_to_level,
    quota_to_reach,
    robust_quota,
    stable_equilibrium,
    unstable_equilibrium,
)
from harvestfit.theory.recovery import (
    recovery_ratio_effort_high,
    recovery_ratio_effort_low,
    recovery_ratio_quota,
    recovery_time_effort,
    recovery_time_quota,
)
from harvestfit.theory.schedules import (
    effort_schedule_stock,
    quota_schedule_stock,
    varying_effort_stock,
)

__all__ = [
    "Equilibria",
    "Equilibrium",
    "Growth",
    "Market",
    "Pair",
    "PairEquilibrium",
    "competition_n1",
    "competition_n2",
    "competition_outcome",
    "cooperative_harvest",
    "cournot_harvest",
    "cpue_population",
    "effort_equilibrium",
    "effort_schedule_stock",
    "effort_stock",
    "effort_time_to_level",
    "effort_total_catch",
    "effort_yield",
    "efforts_for_yield",
    "extinction_time",
    "firm_cost",
    "firm_harvest",
    "harvest_equilibria",
    "harvest_path",
    "harvest_time_to_level",
    "logistic_stock",
    "max_safe_quota",
    "msy",
    "msy_stock",
    "predator_equilibrium",
    "prey_equilibrium",
    "quota_schedule_stock",
    "quota_stock",
    "quota_time_to_level",
    "quota_to_reach",
    "recovery_ratio_effort_high",
    "recovery_ratio_effort_low",
    "recovery_ratio_quota",
    "recovery_time_effort",
    "recovery_time_quota",
    "robust_quota",
    "stable_equilibrium",
    "unstable_equilibrium",
    "varying_effort_stock",
]
