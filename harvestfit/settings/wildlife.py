"""The settings of a counted population: its life history, and what its managers aim for."""

import math
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, StrictBool, model_validator

from harvestfit.errors import InputError
from harvestfit.settings.values import Number, Positive, Section, Whole, at_most, such_as
from harvestfit.text import message

_SLOWEST_GROWTH = 0.003
_TARGET_YEARS = 5


class LifeHistory(NamedTuple):
    """The age at which females first give birth, and the share of adults that survive a year."""

    first_breeding: float
    adult_survival: float

    @property
    def greatest_growth(self) -> float:
        """The share by which a population with room to spare grows in a year, λ − 1.

        λ is the larger root of (λ − 1)(α + s / (λ − s)) = λ, for first breeding α and survival s.
        See Niel and Lebreton (2005), Conservation Biology 19:826.

        >>> round(LifeHistory(2, 0.85).greatest_growth, 3)
        0.239
        """
        age, survival = self
        middle = survival * age - survival + age + 1
        return (middle + math.sqrt(max(middle**2 - 4 * survival * age**2, 0))) / (2 * age) - 1

    @property
    def generation_time(self) -> float:
        """The mean age of parents in a steady population, α + s / (1 − s)."""
        return self.first_breeding + self.adult_survival / (1 - self.adult_survival)


ANIMALS = {
    "whale": LifeHistory(9, 0.98),
    "dolphin": LifeHistory(8, 0.96),
    "elephant": LifeHistory(11, 0.96),
    "seal": LifeHistory(5, 0.92),
    "bear": LifeHistory(5, 0.93),
    "bison": LifeHistory(3, 0.9),
    "deer": LifeHistory(2, 0.85),
    "antelope": LifeHistory(2, 0.85),
    "wild sheep": LifeHistory(3, 0.87),
    "boar": LifeHistory(1, 0.65),
    "wolf": LifeHistory(2, 0.8),
    "large cat": LifeHistory(3, 0.87),
    "goose": LifeHistory(3, 0.88),
}
"""Round figures for each kind, without hunting. The prior that they give is wide."""


class Wildlife(Section):
    """A [counted population](wildlife.md), under `preset = "wildlife"`."""

    animal: Literal[*ANIMALS] | None = None  # type: ignore[valid-type]
    """The kind of animal, which gives the next two."""
    first_breeding: Annotated[Number, Field(ge=1, le=50)] | None = None
    """The age at which females first give birth, in years."""
    adult_survival: Annotated[Positive, at_most(1, such_as("survival"))] | None = None
    """The share of adults that survive a year without hunting."""
    hunted_before: StrictBool = True
    """`false` if it was at its natural size when the table begins."""
    target: Positive | None = None
    """The number of animals that the advised bag should lead to."""
    target_years: Annotated[Whole, Field(ge=1, le=100)] = _TARGET_YEARS
    """The years in which to reach the target."""
    recovery_factor: Annotated[Number, Field(ge=0.1, le=1)] = 0.5
    """Of potential biological removal, from 0.1 for an endangered population to 1."""

    @model_validator(mode="after")
    def _can_take_effect(self) -> Self:
        if self.animal is None and (self.first_breeding is None) != (self.adult_survival is None):
            raise InputError(message("wildlife.misset.half_a_life"))
        if self.target is None and self.target_years != _TARGET_YEARS:
            raise InputError(message("wildlife.misset.idle_years"))
        if (life := self.life_history) and life.greatest_growth < _SLOWEST_GROWTH:
            age, survival = life
            raise InputError(message("wildlife.misset.cannot_grow", age=age, survival=survival))
        return self

    @property
    def life_history(self) -> LifeHistory | None:
        """What is stated, filled in from the kind of animal."""
        usual = ANIMALS.get(self.animal or "", (None, None))
        age, survival = self.first_breeding or usual[0], self.adult_survival or usual[1]
        return LifeHistory(age, survival) if age and survival else None

    @property
    def survival(self) -> float:
        """Adult survival, which is taken as 0.8 where the life history is unknown."""
        return self.life_history.adult_survival if self.life_history else 0.8
