"""Learn the model's error and the verdict's thresholds from screened, fully assessed stocks.

    python scripts/learn_error.py [--cache FOLDER]

This rewrites its part of ``harvestfit/model/learnt.json``, and of the values for cross-validation
in ``benchmarks/learnt_by_fold.json``. Run it after ``learn_priors.py``, and then run
``benchmarks/assessed.py`` and ``benchmarks/verdict.py`` with ``--record`` and the same cache.
"""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "benchmarks"))

from assessed_stocks import FOLDS, write_learnt
from fitted_stocks import CACHE_HELP, fitted_stocks
from learning import error, thresholds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cache", type=Path, help=CACHE_HELP)
    fits = [fit for fit in fitted_stocks(parser.parse_args().cache) if fit.assessed.is_sound]
    learnt = []
    for held_out in [None, *range(FOLDS)]:
        kept = [fit for fit in fits if fit.assessed.fold != held_out]
        learnt.append({"error": error.learn(kept), "precision": thresholds.learn(kept)})
        print(held_out, learnt[-1])
    write_learnt(*learnt)


if __name__ == "__main__":
    main()
