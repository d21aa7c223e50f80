"""Run every rule in the closed loop on the stocks that have a full assessment.

The table chooses the default stopgap. Its share is chosen on the tuning species, and the others
are scored apart. "safer model" has the first setting offered where the model's rule is too risky.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
from assessed_stocks import AssessedStock, assessed_stocks

import harvestfit
from harvestfit.advice import trials
from harvestfit.advice.appraisal import SAFER_SETTINGS
from harvestfit.advice.loop import ClosedLoop
from harvestfit.advice.rules.harvest_rate import HarvestRate
from harvestfit.advice.stopgap import StopgapRule
from harvestfit.advice.worlds import WORLDS
from harvestfit.settings.management import ControlRule

SHARES = (0.5, 0.7, 0.8)


def rows_of(assessed: AssessedStock, futures: int, world: str) -> pd.DataFrame:
    with assessed.held_out():  # The priors are those learnt without the stock's species.
        return _rows_of(assessed, futures, world)


def _rows_of(assessed: AssessedStock, futures: int, world: str) -> pd.DataFrame:
    fit = harvestfit.fit(assessed.stock())
    loop = ClosedLoop(fit, trials.YEARS, futures)
    candidates = trials.yardsticks(loop) | trials.stopgaps(loop)
    candidates["safer model"] = partial(trials.model_rule, loop, ControlRule(**SAFER_SETTINGS[0]))
    for share in SHARES if fit.stock.running_indices else ():
        rule = HarvestRate(fit.stock, share=share)
        candidates[f"harvest_rate, share {share:g}"] = partial(StopgapRule, rule, fit.stock)
    rows = pd.DataFrame(trials.trial_rows(loop, candidates, [world]))
    rows = rows[rows.horizon == trials.YEARS].set_index("rule")
    return rows.assign(
        stock=assessed.name,
        tuning=assessed.tuning,
        catch=rows.mean_catch / np.median(fit.draws.dynamics.msy),
        added=rows.p_below_limit - rows.p_below_limit["closure"],
        added_ever=rows.p_ever_below_limit - rows.p_ever_below_limit["closure"],
    )


def scores(rows: pd.DataFrame) -> pd.DataFrame:
    """Return each rule's means over the stocks, in percent."""
    columns = ["catch", "p_below_limit", "added", "added_ever", "p_collapse"]
    columns += ["p_green", "variability", "p_thinned"]
    return (100 * rows.groupby("rule", sort=False)[columns].mean()).round(1)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--futures", type=int, default=60)
    parser.add_argument("--world", choices=WORLDS, default="fitted")
    parser.add_argument("--step", type=int, default=1, help="Take every so many stocks.")
    parser.add_argument("--out", help="Write each stock's rows to this CSV file.")
    given = parser.parse_args()
    stocks = assessed_stocks()[:: given.step]
    with ProcessPoolExecutor() as pool:
        table = pd.concat(
            pool.map(partial(rows_of, futures=given.futures, world=given.world), stocks)
        )
    if given.out:
        table.to_csv(given.out)
    halves = {"All": table, "Tuning": table[table.tuning], "Held-out": table[~table.tuning]}
    for title, rows in halves.items():
        print(f"\n{title}: {rows.stock.nunique()} stocks\n{scores(rows).to_string()}")
