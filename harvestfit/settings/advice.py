"""The settings on which rule gives the advice, and on the advice of other years."""

from typing import Annotated

from pydantic import Field

from harvestfit.settings.values import NotNegative, Section, Whole

CHOICES = {"best": "model", "ices": "ices_rule"}
"""The built-in choices of ``rule``, each with a second name that no rule of the user's can take."""


class AdviceSettings(Section):
    """What the advice builds on. A study also [remembers its own](yearly-update.md)."""

    rule: str | None = None
    """The rule that sets the catch: a name under `[rules]`, `ices` for `[risk.rule]` as it stands,
    or `best` for that rule with just enough caution to pass its test. By default `best`, or `ices`
    if you wrote a `[risk.rule]`."""
    past: dict[Annotated[int, Field(ge=1, le=9999)], NotNegative] = Field(default_factory=dict)
    """Earlier advice by year, as `{ 2023 = 1742, 2024 = 1500 }`. It overrides `history/`, and the
    latest before the advice year serves as `last_advice` unless that is stated."""
    stopgap_since: Whole | None = None
    """The advice year in which the stopgap's rate was set; by default the first of its unbroken
    run in `history/`. The present advice year sets it afresh."""
