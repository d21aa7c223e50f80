"""Reference values, through the public functions."""

import csv
import math

import pytest

from harvestfit import theory

FIN = {"r": 0.08, "K": 400_000, "x0": 70_000}
SPERM = {"r": 0.01, "K": 1_100_000, "x0": 360_000}
BISON = {"r": 0.0716, "K": 60e6}


def parsed(text):
    if "|" in text:
        return [float(item) for item in text.split("|")]
    return text if text.isalpha() else float(text)


def test_every_reference_case(shared):
    with (shared / "cases" / "theory.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    assert rows
    wrong = []
    for row in rows:
        assert row["quantity"] in theory.__all__
        inputs = dict(item.split("=") for item in row["inputs"].split(";"))
        value = getattr(theory, row["quantity"])(**{k: parsed(v) for k, v in inputs.items()})
        assert type(value) is float
        expected = float(row["expected"])
        if value != pytest.approx(expected, rel=float(row["rel_tol"]), abs=0, nan_ok=True):
            wrong.append((row["id"], value, expected))
    assert not wrong


@pytest.mark.parametrize(
    ("quantity", "inputs", "printed", "decimals"),
    [
        ("extinction_time", FIN | {"h": 8000}, 13.46, 2),
        ("max_safe_quota", FIN, 4620, 0),
        ("quota_time_to_level", FIN | {"h": 0, "x": 200_000}, 19.38, 2),
        ("quota_time_to_level", SPERM | {"h": 0, "x": 1_089_000}, 532, 0),
        ("stable_equilibrium", {"r": 0.01, "K": 1_100_000, "h": 2421}, 740_237, 0),
        ("extinction_time", SPERM | {"h": 2421}, math.inf, 0),
        ("extinction_time", SPERM | {"h": 2422}, 2364, 0),
        ("extinction_time", SPERM | {"h": 2750}, 379, 0),
        ("extinction_time", SPERM | {"h": 5000}, 104, 0),
        ("extinction_time", SPERM | {"h": 25_000}, 15, 0),
        ("quota_time_to_level", BISON | {"x0": 1000, "h": 0, "x": 59.4e6}, 218, 0),
        ("effort_time_to_level", BISON | {"x0": 60e6, "E": 0.1432, "x": 1}, 240, 0),
        ("effort_stock", BISON | {"x0": 60e6, "E": 0.179, "t": 100}, 780, 0),
    ],
)
def test_published_figures(quantity, inputs, printed, decimals):
    assert round(getattr(theory, quantity)(**inputs), decimals) == printed
