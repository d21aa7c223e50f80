"""The rules that set a quota, a file each. None of them can see the true stock."""

from harvestfit.advice.rules.constant import ConstantCatch
from harvestfit.advice.rules.escapement import Escapement
from harvestfit.advice.rules.harvest_rate import HarvestRate
from harvestfit.advice.rules.rb import Rb
from harvestfit.advice.rules.rule import IndexRule, Rule
from harvestfit.advice.rules.two_over_three import TwoOverThree
from harvestfit.settings.management import OwnRule
from harvestfit.stock import Stock

INDEX_RULES: tuple[type[IndexRule], ...] = (Rb, TwoOverThree, HarvestRate)
RULES: tuple[type[Rule], ...] = (*INDEX_RULES, Escapement, ConstantCatch)
"""The rules that need no model."""


def rule_of(stock: Stock, own: OwnRule) -> Rule:
    """Return a rule of the user's that needs no model."""
    stated = own.stated()
    every = stated.pop("every", None)
    rule = next(each for each in RULES if each.kind == own.kind).of(stock, **stated)
    rule.every = every or rule.every
    return rule
