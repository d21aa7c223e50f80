"""Scenarios: the same stock under other settings of the fit, named one by one or as a grid."""

import itertools
import math
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field, model_validator

from harvestfit.settings.layers import Stated, laid_over
from harvestfit.settings.values import NotNegative, Section, Whole, invalid

MOST_SCENARIOS = 200


class ScenarioSettings(Section):
    """A [scenario](scenarios.md), or a level under `[grid.AXIS]`. It takes `model`, `priors`,
    `index`, `catch`, `covariate`, `sampler` and `seed`, which are laid over the stock's own.
    """

    weight: NotNegative = 1.0
    """Its weight in the pool. With 0 it is compared but not pooled."""
    seed: Annotated[Whole, Field(ge=0)] | None = None
    model: Stated | None = None
    priors: Stated | None = None
    sampler: Stated | None = None
    catch: Stated | None = None
    index: dict[str, Stated] | None = None
    covariate: dict[str, Stated] | None = None

    @model_validator(mode="before")
    @classmethod
    def _only_the_fit(cls, stated: Any) -> Any:
        if isinstance(stated, dict) and (others := stated.keys() - cls.model_fields.keys()):
            raise invalid("scenario", name=min(others), keys=list(cls.model_fields))
        return stated

    @property
    def changes(self) -> Stated:
        return self.model_dump(exclude={"weight"}, exclude_none=True)


@dataclass(frozen=True)
class Scenario:
    """One fit to make. ``levels`` gives its place on each axis of a grid."""

    name: str
    weight: float
    changes: Stated
    levels: dict[str, str]


def crossed(grid: dict[str, dict[str, ScenarioSettings]]) -> list[Scenario]:
    """Return a scenario for every choice of one level from each axis. Weights multiply."""
    scenarios = []
    for names in itertools.product(*grid.values()) if grid else ():
        levels, changes = dict(zip(grid, names, strict=True)), Stated()
        chosen = [grid[axis][name] for axis, name in levels.items()]
        for level in chosen:
            changes = laid_over(changes, level.changes, displace=False)
        weight = math.prod(level.weight for level in chosen)
        scenarios.append(Scenario("+".join(names), weight, changes, levels))
    return scenarios
