"""Advise the stocks that have a full assessment, and run every rule on them in the closed loop.

The advised rule is then tried in a third set of futures, which neither chose nor confirmed it.
The last table chooses the default stopgap, whose share is set on the tuning species.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from fitted_stocks import CACHE_HELP, FittedStock, fitted_stocks

import harvestfit
from harvestfit.advice import trials
from harvestfit.advice.appraisal import Appraisal
from harvestfit.advice.loop import YEARS, ClosedLoop
from harvestfit.advice.rules.harvest_rate import HarvestRate
from harvestfit.advice.stopgap import StopgapRule
from harvestfit.inference.fit import Fit
from harvestfit.risk.future import future_of

SHARES = (0.5, 0.7, 0.8)
TOLERANCE = 0.05


def rows_of_fit(fit: Fit, futures: int) -> pd.DataFrame:
    """Return a row for each rule. Those of the advised one say how it was chosen, and held up."""
    loop = ClosedLoop(fit, future_of(fit), futures=futures)
    appraisal, stopgaps = Appraisal(loop), trials.stopgaps(loop)
    sections = appraisal.sections()
    for share in SHARES if fit.stock.running_indices else ():
        rule = HarvestRate(fit.stock, share=share)
        stopgaps[f"harvest_rate, share {share:g}"] = partial(StopgapRule, rule, fit.stock)
    rows = pd.DataFrame(sections["rules"] + trials.trial_rows(loop, stopgaps))
    rows = rows[(rows.horizon == YEARS) & (rows.world == "fitted")].set_index("rule")
    if "ices_rule" not in rows.index:
        rows.loc["ices_rule"] = rows.loc["model"]
    other = loop.with_other_luck("benchmark")
    return rows.assign(
        catch=rows.mean_catch / np.median(loop.future.start.model_only.msy),
        chosen=appraisal.chosen,
        target=appraisal.advised_settings.target,
        elsewhere=trials.trial(other, other.model_rule(appraisal.advised_settings)).added_risk,
        misjudged=sections["rule_test"]["misjudged_added_risk"],
    )


def rows_of(checked: FittedStock, ess: int, futures: int) -> pd.DataFrame:
    assessed = checked.assessed
    with assessed.held_out():  # The priors are those learnt without the stock's species.
        fit = harvestfit.fit(assessed.stock(ess))
        facts = {"stock": assessed.name, "tuning": assessed.tuning, "verdict": checked.level}
        return rows_of_fit(fit, futures).assign(**facts)


def advice_scores(rows: pd.DataFrame) -> pd.Series:
    """Return, in percent, how the advised rule does over the stocks."""
    advised, ices = rows.loc["model"], rows.loc["ices_rule"]
    shares = {
        "ICES's settings pass": ices.added_risk <= TOLERANCE,
        "the advice is from ICES's settings": advised.target == 1,
        "the advised rule passes": advised.added_risk <= TOLERANCE,
        "it says that no rule passed": advised.chosen == "safest",
        "it passes in a third set of futures": advised.elsewhere <= TOLERANCE,
        "it passes in misjudged": advised.misjudged <= TOLERANCE,
        "mean catch over MSY": advised.catch,
        "rough futures": advised.p_thinned,
    }
    return pd.Series({name: 100 * values.mean() for name, values in shares.items()}).round(1)


def rule_scores(rows: pd.DataFrame) -> pd.DataFrame:
    """Return each rule's means over the stocks, in percent."""
    columns = ["catch", "added_risk", "p_collapse", "p_green", "variability"]
    return (100 * rows.groupby("rule", sort=False)[columns].mean()).round(1)


def show(table: pd.DataFrame) -> None:
    for title, rows in {"Advised": table[table.verdict != "unfit"], "All": table}.items():
        print(f"\n{title}: {rows.stock.nunique()} stocks\n{advice_scores(rows).to_string()}")
    halves = {"All": table, "Tuning": table[table.tuning], "Held-out": table[~table.tuning]}
    for title, rows in halves.items():
        print(f"\n{title}: {rows.stock.nunique()} stocks\n{rule_scores(rows).to_string()}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ess", type=int, default=400)
    parser.add_argument("--futures", type=int, default=4000, help="As at the default ess.")
    parser.add_argument("--step", type=int, default=1, help="Take every so many stocks.")
    parser.add_argument("--cache", type=Path, help=CACHE_HELP)
    given = parser.parse_args()
    fits = [fit for fit in fitted_stocks(given.cache) if fit.assessed.set != "synthesis"]
    work = partial(rows_of, ess=given.ess, futures=given.futures)
    with ProcessPoolExecutor() as pool:
        show(pd.concat(pool.map(work, fits[:: given.step])))
