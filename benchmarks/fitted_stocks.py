"""Each assessed stock, fitted and checked once under the priors learnt without its species.

The model's error and the verdict's thresholds are learnt from these fits, and scored on them.
"""

import pickle
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from assessed_stocks import QUANTITIES, AssessedStock, assessed_stocks

import harvestfit
from harvestfit import assessment
from harvestfit.arrays import Floats, evenly_spaced
from harvestfit.checks.check import Check, grade
from harvestfit.checks.verdict import judge
from harvestfit.model.error import log_errors, standard_errors

SETS = ("made", "raw", "synthesis")
CACHE_HELP = "a folder that keeps the fits for next time. Empty it when the model changes"
_DRAWS = 600


@dataclass(frozen=True, eq=False)
class FittedStock:
    """The model's own ``draws`` of each estimate. Only the default model has ``checks``."""

    assessed: AssessedStock
    draws: dict[str, Floats]
    converged: bool
    checks: list[dict[str, Any]]

    @property
    def logs(self) -> Floats:
        """The logs of the draws, by quantity. An F of zero counts as tiny."""
        return np.log(np.maximum([self.draws[name] for name in QUANTITIES], 1e-12))

    @property
    def level(self) -> str:
        """The verdict, by the thresholds that are now learnt without the stock's species."""
        checks, thresholds = [], self.assessed.learnt["precision"]
        for row in self.checks:
            is_learnt = row["name"] == "precision"
            result = grade(row["value"], **thresholds) if is_learnt else row["result"]
            checks.append(Check(row["name"], result, None, row["reason"], decisive=row["decisive"]))
        return judge(tuple(checks)).level

    @property
    def their_logs(self) -> Floats:
        return np.log([self.assessed.theirs[name] for name in QUANTITIES])


def with_error(logs: Floats, error: dict[str, float]) -> Floats:
    """Add the model's error to logs whose last two axes are the quantity and the draw."""
    standard = standard_errors(_DRAWS, np.random.default_rng(1))
    in_msy, in_b_bmsy = log_errors(logs[..., 0, :], logs[..., 1, :], standard, error)
    return logs + np.stack([in_msy, in_b_bmsy, -in_msy - in_b_bmsy], axis=-2)


def _fitted(stock: AssessedStock, preset: str | None, cache: Path | None) -> FittedStock:
    file = cache and cache / f"{stock.name}.{preset or 'default'}"
    if file and file.exists():
        return FittedStock(stock, **pickle.loads(file.read_bytes()))
    with stock.held_out():
        fit = harvestfit.fit(stock.stock(model={"preset": preset, "error": False}))
        checks = [] if preset else assessment.checks(fit).summary("en")["checks"]
    chosen = evenly_spaced(len(fit.draws), _DRAWS)
    draws = {name: values[chosen] for name, values in fit.estimates().items()}
    found = {"draws": draws, "converged": fit.converged, "checks": checks}
    if file:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(pickle.dumps(found))
    return FittedStock(stock, **found)


def fitted_stocks(cache: Path | None, preset: str | None = None) -> list[FittedStock]:
    with ProcessPoolExecutor() as pool:
        work = partial(_fitted, preset=preset, cache=cache)
        return list(pool.map(work, assessed_stocks(*SETS), chunksize=4))
