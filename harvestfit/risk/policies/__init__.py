"""Harvest policies, a file for each kind. Unlike a rule of ``advice/``, a policy sees the truth."""

from harvestfit.risk.policies.constant import closure, quota, rate
from harvestfit.risk.policies.hockey_stick import control_rule
from harvestfit.risk.policies.market import for_profit
from harvestfit.risk.policies.policy import Policy
from harvestfit.risk.policies.yearly import schedule

__all__ = ["Policy", "closure", "control_rule", "for_profit", "quota", "rate", "schedule"]
