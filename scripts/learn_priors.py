"""Learn the default priors and the model's error from stocks that have a full assessment.

    python scripts/learn_priors.py

This rewrites ``harvestfit/model/learnt.json``, and the values for cross-validation in
``benchmarks/learnt_by_fold.json``. Run ``benchmarks/assessed.py --record`` afterwards.
"""

import argparse
import json
import pickle
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "benchmarks"))

from assessed_stocks import FOLD_VALUES, FOLDS, AssessedStock, assessed_stocks
from learning import direct, reweighting

from harvestfit.model import learnt

SOURCE = (
    "Fitted to {stocks} stocks of {species} species in the RAM Legacy Stock Assessment Database "
    "v4.495 (Ricard and others 2012), with natural mortality from FishLife."
)


def tidy(values: Any) -> Any:
    return (
        {k: tidy(v) for k, v in values.items()}
        if isinstance(values, dict)
        else round(float(values), 3)
    )


def learn(stocks: list[AssessedStock], fits: list[dict], held_out: int | None) -> dict[str, Any]:
    kept = [i for i, stock in enumerate(stocks) if stock.fold != held_out]
    values = direct.learn([stocks[i] for i in kept])
    return tidy(values | reweighting.learn([fits[i] for i in kept]))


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
    values = {"source": source, **whole, "track_record": learnt.learnt("track_record")}
    learnt.FILE.write_text(json.dumps(values, indent=1) + "\n")
    FOLD_VALUES.write_text("[\n" + ",\n".join(map(json.dumps, folds)) + "\n]\n")
    print(json.dumps(whole))


if __name__ == "__main__":
    main()
