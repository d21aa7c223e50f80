"""How far the preset's posterior lies from JABBA's, on four real stocks.

python benchmarks/jabba.py
"""

import numpy as np
from baseline import jabba_reference, reference_stock

import harvestfit

QUANTITIES = ("r", "K", "MSY", "B_Bmsy", "F_Fmsy")


def main() -> None:
    print("The largest gap over " + ", ".join(QUANTITIES))
    for name in ("albacore", "hake", "bet", "swos"):
        ours = harvestfit.fit(reference_stock(name, preset=True)).summary()["estimates"]
        theirs = jabba_reference(name)["quantiles"]
        ratios = [
            np.divide([ours[q][level] for level in ("q025", "q50", "q975")], theirs[q][::2])
            for q in QUANTITIES
        ]
        low, middle, high = np.abs(np.subtract(ratios, 1)).max(axis=0)
        print(f"{name}: {middle:.1%} at the median, {max(low, high):.1%} at the 95% limits")


if __name__ == "__main__":
    main()
