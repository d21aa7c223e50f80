"""Extinction risk of a herd with known parameters, and the Red List's criterion E."""

import math

import numpy as np
import pytest

import harvestfit

SURVIVAL, GROWTH, WEATHER, YEARS, RUNS = 0.7, 0.03, 0.1, 20, 4000


def summary_of(tmp_path, size, more):
    path = tmp_path / "herd.toml"
    parameters = f"r = {GROWTH}\nK = {4 * size}\npopulation = {size}\nprocess_error = {WEATHER}"
    path.write_text(f"[parameters]\nyear = 2020\n{parameters}\n{more}", encoding="utf-8")
    return harvestfit.assess(harvestfit.read_stock(path)).summary()


def dies_out(size, bag, rng):
    """Follow each animal: whether it lives, and how many young it raises. Then take the bag."""
    capacity = 4 * size
    for _ in range(YEARS):
        unharvested = size * (1 + GROWTH * (1 - size / capacity))
        each = ((unharvested - bag) * math.exp(rng.normal(0, WEATHER)) + bag) / size
        survival = min(SURVIVAL, each)
        size = np.sum(rng.random(size) < survival) + rng.poisson(each - survival, size).sum() - bag
        if size < 2:
            return True
    return False


@pytest.mark.parametrize(("size", "bag"), [(10, 0), (50, 3), (500, 30)])
def test_the_risk_is_that_of_individual_animals(tmp_path, size, bag):
    more = f"""
        [model]
        preset = "wildlife"
        [wildlife]
        first_breeding = 3
        adult_survival = {SURVIVAL}
        [risk]
        quotas = [{bag}]
        efforts = [0]
        horizons = [{YEARS}]
    """
    summary = summary_of(tmp_path, size, more)
    (row,) = (row for row in summary["risk"] if row["policy"] == "quota")
    rng = np.random.default_rng(size)
    share = np.mean([dies_out(size, bag, rng) for _ in range(RUNS)])
    assert 0.1 < share < 0.9
    error = math.hypot(row["p_extinct_se"], math.sqrt(share * (1 - share) / RUNS))
    assert row["p_extinct"] == pytest.approx(share, abs=3 * error)


def test_a_generation_time_asks_for_the_red_list(tmp_path):
    summary = summary_of(
        tmp_path,
        4,
        "[risk]\ngeneration_time = 12\nhorizons = [36, 60, 100]\nquotas = [0]\nefforts = [0]",
    )
    rows = summary["wildlife"]["red_list"]
    unhunted = {r["horizon"]: r["p_extinct"] for r in summary["risk"] if r["policy"] == "closure"}
    assert [(r["category"], r["threshold"], r["horizon"]) for r in rows] == [
        ("CR", 0.5, 36),
        ("EN", 0.2, 60),
        ("VU", 0.1, 100),
    ]
    assert all(row["chance"] == unhunted[row["horizon"]] and row["met"] for row in rows)
    assert summary["advice"]["catch"] == 0
