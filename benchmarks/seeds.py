"""How far does the seed alone move the advice on albacore and hake, under default settings?"""

from baseline import shared_folder

import harvestfit

if __name__ == "__main__":
    for name in ("albacore", "hake"):
        stock = harvestfit.read_stock(shared_folder() / f"stocks/{name}.csv")
        summaries = [harvestfit.assess(stock, seed).summary() for seed in range(1, 6)]
        catches = [summary["advice"]["catch"] for summary in summaries]
        passed = sum(not summary["rule_test"]["too_risky"] for summary in summaries)
        print(f"{name}: moves by {max(catches) / min(catches) - 1:.1%}; {passed} of 5 seeds pass")
