"""Does every European stock get a catch, and is it zero only where the stock is under the limit?"""

from concurrent.futures import ProcessPoolExecutor

import pandas as pd
from baseline import european_tables

import harvestfit
from harvestfit.advice.rules.model import advised_catch, past_catches
from harvestfit.advice.stopgap import stopgap
from harvestfit.checks.verdict import check_fit
from harvestfit.risk.interim import advice_start


def row_of(table: pd.DataFrame, resilience: str) -> dict:
    settings = {"priors": {"resilience": resilience}, "sampler": {"ess": 400}}
    fit = harvestfit.fit(stock := harvestfit.read_stock(table, settings))
    verdict, start = check_fit(fit), advice_start(fit)
    rule, catch = "model", advised_catch(start, stock.settings.risk.rule, *past_catches(stock))
    if verdict.level == "unfit":
        gap = stopgap(stock, [refit["B_Bmsy"] for refit in verdict.refits])
        rule, catch = gap["rule"], gap["catch"]
    return {
        "verdict": verdict.level,
        "rule": rule,
        "catch": catch,
        "change": stock.change_from_last_catch(catch),
        "B_Bmsy": pd.Series(start.b_bmsy).median(),
    }


if __name__ == "__main__":
    tables = european_tables()
    with ProcessPoolExecutor() as pool:
        rows = pd.DataFrame(pool.map(row_of, *zip(*tables.values(), strict=True)), list(tables))
    print(rows.to_string(), rows.groupby("rule").change.describe().round(2), sep="\n\n")
    print(f"\nWith a catch: {rows.catch.notna().sum()} of {len(rows)}. Zero:")
    print(rows[rows.catch == 0].to_string())
