"""Do the intervals hold? Withhold each European stock's last three index years and predict them.

    python benchmarks/hindcast.py
"""

import numpy as np
import pandas as pd
from baseline import european_tables

import harvestfit
from harvestfit.arrays import Floats

MODELS = {"default": {}, "jabba preset": {"preset": "jabba"}}


def crps(draws: Floats, observed: float) -> float:
    """Return the continuous ranked probability score of a sample."""
    ordered = np.sort(draws)
    weights = 2 * (np.arange(len(ordered)) + 0.5) / len(ordered) - 1
    return float(np.mean(np.abs(ordered - observed)) - np.mean(weights * ordered))


def main() -> None:
    rng, rows = np.random.default_rng(1), []
    for name, (table, resilience) in european_tables().items():
        withheld = table.survey.dropna().tail(3)
        known = table.assign(survey=table.survey.drop(withheld.index))
        for model, section in MODELS.items():
            settings = {"model": section, "priors": {"resilience": resilience}}
            fit = harvestfit.fit(harvestfit.read_stock(known, settings=settings))
            tau = fit.draws.tau[0]
            for ahead, (t, value) in enumerate(np.log(withheld).items(), start=1):
                draws = fit.log_index(0, t) + tau * rng.standard_normal(len(tau))
                low, high = np.quantile(draws, [0.05, 0.95])
                covered, score = low <= value <= high, crps(draws, value)
                rows.append((name, model, ahead, covered, score, fit.converged))
    scores = pd.DataFrame(rows, columns=["stock", "model", "ahead", "covered", "crps", "converged"])
    means = scores.drop(columns="stock").groupby(["model", "ahead"]).mean()
    print(f"{scores.stock.nunique()} stocks\n{means.round(3)}")
    print("CRPS, default over preset:", (means.crps["default"] / means.crps["jabba preset"]).round(3).to_dict())
    print("Not converged:", scores[~scores.converged].groupby("model").stock.unique().to_dict())


if __name__ == "__main__":
    main()
