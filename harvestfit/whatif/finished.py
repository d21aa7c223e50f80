"""Finding a stock that has been assessed."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from harvestfit import results
from harvestfit.arrays import Floats
from harvestfit.errors import InputError
from harvestfit.theory.step import LOGISTIC


@dataclass(frozen=True, eq=False)
class Finished:
    """A results folder, read back."""

    stored: results.Stored

    @property
    def name(self) -> str:
        return self.stored.summary["stock"]

    @property
    def unit(self) -> str | None:
        return self.stored.summary["unit"]

    @property
    def year(self) -> int:
        return self.stored.start.year

    @property
    def verdict(self) -> str:
        return self.stored.summary["verdict"]["level"]

    @property
    def is_unfit(self) -> bool:
        return self.verdict == "unfit"

    @property
    def is_logistic(self) -> bool:
        dynamics = self.stored.start.dynamics
        return dynamics.shape == LOGISTIC and not dynamics.discrete

    def sample(self, count: int, rng: np.random.Generator) -> tuple[Floats, Floats, Floats]:
        """Return r, K and the stock in the advice year, from the same posterior draws."""
        start = self.stored.start
        chosen = rng.choice(len(start.dynamics), count, replace=count > len(start.dynamics))
        return start.dynamics.r[chosen], start.dynamics.K[chosen], start.biomass[chosen]


def find(name: str, study: Path | str | None) -> Finished:
    """Read the results of this name in the study, or else the results folder at this path."""
    shelf = Path(study or ".", "results")
    for folder in (shelf / name, Path(study or ".", name)):
        if (folder / "summary.json").is_file():
            return Finished(results.load(folder))
    done = sorted(summary.parent.name for summary in shelf.glob("[!.]*/summary.json"))
    remedy = f"Choose from {', '.join(done)}" if done else "Run `harvestfit run` first"
    raise InputError(
        f"{name!r} is neither a finished stock in {shelf} nor a results folder. "
        f"{remedy}, or name another study with --dir."
    )
