"""The settings on the advice of other years."""

from typing import Annotated

from pydantic import Field

from harvestfit.settings.values import NotNegative, Section, Whole


class AdviceSettings(Section):
    """What the advice builds on. A study also [remembers its own](yearly-update.md)."""

    past: dict[Annotated[int, Field(ge=1, le=9999)], NotNegative] = Field(default_factory=dict)
    """Earlier advice by year, as `{ 2023 = 1742, 2024 = 1500 }`. It overrides `history/`, and the
    latest before the advice year serves as `last_advice` unless that is stated."""
    stopgap_since: Whole | None = None
    """The advice year in which the stopgap's rate was set; by default the first of its unbroken
    run in `history/`. The present advice year sets it afresh."""
