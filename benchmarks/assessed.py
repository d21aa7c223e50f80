"""Our answers against full assessments of real stocks, cross-validated by species.

    python benchmarks/assessed.py [--models default jabba broad guess] [--record]

``--record`` writes the default's figures into ``learnt.json``, for the reports to quote.
"""

import argparse
import math
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from assessed_stocks import QUANTITIES, WIDEST_RATIO, AssessedStock, assessed_stocks, record
from scores import crps

import harvestfit
from harvestfit.arrays import Floats
from harvestfit.model.history import history_of

MODELS: dict[str, dict[str, Any]] = {
    "default": {},
    "jabba": {"model": {"preset": "jabba"}},
    "broad": {"model": {"preset": "broad"}},
    "shape": {"model": {"growth": "pella-tomlinson", "shape": {"median": 1.6, "log_sd": 0.3}}},
    "mortality": {},
}
HIGH_F = 1.5


def rows_of(stock: AssessedStock, model: str, ours: dict[str, Floats]) -> list[dict[str, Any]]:
    """Score draws of each quantity by their log ratio to the assessment's value."""
    rows = []
    for quantity, theirs in stock.theirs.items():
        if np.isfinite(theirs):
            with np.errstate(divide="ignore"):
                gaps = np.log(ours[quantity] / theirs).clip(-WIDEST_RATIO, WIDEST_RATIO)
            low, middle, high = np.quantile(gaps, [0.05, 0.5, 0.95])
            same_side = (np.median(ours[quantity]) > 1) == (theirs > 1)
            rows.append(
                {"stock": stock.name, "set": stock.set, "model": model, "quantity": quantity}
                | {"gap": middle, "covered": low <= 0 <= high, "crps": crps(gaps, 0.0)}
                | {"side": np.nan if quantity == "MSY" else float(same_side)}
                | {"high_f": stock.theirs["F_Fmsy"] > HIGH_F}
            )
    return rows


def fitted(stock: AssessedStock, model: str) -> list[dict[str, Any]]:
    settings = MODELS[model]
    if model == "mortality" and np.isfinite(stock.natural_mortality):
        settings = {"priors": {"natural_mortality": stock.natural_mortality}}
    with stock.held_out():
        fit = harvestfit.fit(stock.stock(**settings))
    rows = rows_of(stock, model, fit.estimates())
    if model == "default":
        rows += rows_of(stock, "default, model only", fit.model_only.estimates())
    return [row | {"converged": fit.converged} for row in rows]


def guessed(stock: AssessedStock, stocks: list[AssessedStock]) -> list[dict[str, Any]]:
    """Ignore the index: take the values of other species, with MSY over the typical catch."""

    def typical(each: AssessedStock) -> float:
        return history_of(each.table.catch.to_numpy(float)).typical

    others = [other for other in stocks if other.set == "made" and other.fold != stock.fold]
    values = pd.DataFrame([other.theirs for other in others])
    values["MSY"] *= [typical(stock) / typical(other) for other in others]
    return rows_of(stock, "guess", {name: values[name].dropna().to_numpy() for name in QUANTITIES})


def table_of(rows: pd.DataFrame) -> pd.DataFrame:
    table = rows.groupby(["quantity", "model"]).agg(
        stocks=("gap", "size"),
        bias=("gap", lambda gaps: math.exp(gaps.median())),
        typical_error=("gap", lambda gaps: math.exp(gaps.abs().median())),
        coverage=("covered", "mean"),
        right_side=("side", "mean"),
        crps=("crps", "mean"),
    )
    if "jabba" in rows.model.to_numpy():
        table["crps_over_jabba"] = table.crps / table.crps.xs("jabba", level="model")
    return table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    usual = ["default", "jabba", "broad", "guess"]
    parser.add_argument("--models", nargs="+", choices=[*MODELS, "guess"], default=usual)
    parser.add_argument("--record", action="store_true")
    parser.add_argument("--rows", help="a CSV file to write each stock's scores to")
    options, stocks, scored = parser.parse_args(), assessed_stocks(), []
    with ProcessPoolExecutor() as pool:
        for model in options.models:
            score = (
                partial(guessed, stocks=stocks)
                if model == "guess"
                else partial(fitted, model=model)
            )
            scored += [row for rows in pool.map(score, stocks, chunksize=4) for row in rows]
    rows = pd.DataFrame(scored)
    made = rows[rows.set == "made"]
    parts = {
        "made": made,
        "raw": rows[rows.set == "raw"],
        f"made, F/Fmsy > {HIGH_F}": made[made.high_f],
    }
    for name, part in parts.items():
        print(f"\n{name}\n{table_of(part).round(3).to_string()}")
    if "converged" in rows:
        print(
            "\nNot converged:",
            rows[rows.converged.eq(False)].groupby("model").stock.nunique().to_dict(),
        )
    if options.rows:
        rows.to_csv(options.rows, index=False)
    if options.record:
        table = table_of(made).xs("default", level="model").round(2)
        factor, coverage = table.typical_error.to_dict(), table.coverage.to_dict()
        record(stocks=made.stock.nunique(), factor=factor, coverage=coverage)


if __name__ == "__main__":
    main()
