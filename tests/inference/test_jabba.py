"""The preset against JABBA's own answers."""

import pytest

import harvestfit
from benchmarks.baseline import jabba_reference, reference_stock


@pytest.mark.usefixtures("shared")
@pytest.mark.parametrize(
    ("name", "at_median", "at_limits"),
    [("albacore", 0.05, 0.15), ("hake", 0.05, 0.15), ("bet", 0.1, 0.2), ("swos", 0.1, 0.2)],
)
def test_the_preset_reproduces_jabba(name, at_median, at_limits):
    summary = harvestfit.fit(reference_stock(name, preset=True)).summary()
    assert summary["sampler"]["converged"]
    for quantity in ("r", "K", "MSY", "B_Bmsy", "F_Fmsy"):
        low, _, median, _, high = jabba_reference(name)["quantiles"][quantity]
        ours = summary["estimates"][quantity]
        assert ours["q50"] == pytest.approx(median, rel=at_median), quantity
        assert [ours["q025"], ours["q975"]] == pytest.approx([low, high], rel=at_limits), quantity
