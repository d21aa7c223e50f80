"""Learn the default priors from stocks that have a full assessment.

    python scripts/learn_priors.py

This rewrites its part of ``harvestfit/model/learnt.json``, and of the values for cross-validation
in ``benchmarks/learnt_by_fold.json``. Run ``learn_error.py`` afterwards.
"""

import argparse
import pickle
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "benchmarks"))

from assessed_stocks import FOLDS, AssessedStock, assessed_stocks, write_learnt
from learning import direct, reweighting

SOURCE = (
    "Fitted to {stocks} stocks of {species} species in the RAM Legacy Stock Assessment Database "
    "v4.495 (Ricard and others 2012), with natural mortality from FishLife."
)


def learn(stocks: list[AssessedStock], fits: list[dict], held_out: int | None) -> dict[str, Any]:
    kept = [i for i, stock in enumerate(stocks) if stock.fold != held_out]
    values = direct.learn([stocks[i] for i in kept])
    return values | reweighting.learn([fits[i] for i in kept])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cache", type=Path, help="a file in which to keep the fits for next time")
    cache, stocks = parser.parse_args().cache, assessed_stocks("made")
    with ProcessPoolExecutor() as pool:
        if cache and cache.exists():
            fits = pickle.loads(cache.read_bytes())
        else:
            widely = partial(reweighting.fit_widely, read_directly=direct.learn(stocks))
            fits = list(pool.map(widely, stocks, chunksize=4))
        if cache:
            cache.write_bytes(pickle.dumps(fits))
        whole, *folds = pool.map(partial(learn, stocks, fits), [None, *range(FOLDS)])
    source = SOURCE.format(stocks=len(stocks), species=len({s.species for s in stocks}))
    write_learnt({"source": source, **whole}, *folds)
    print(whole)


if __name__ == "__main__":
    main()
