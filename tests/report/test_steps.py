"""The yearly step, in Python and in the page's script, against one table of values.

``steps.csv`` is from scipy's ``solve_ivp`` at a tolerance of 1e-11, or from the discrete formula.
"""

from pathlib import Path

import pandas as pd
from pytest import approx

from harvestfit.theory.step import quota_year, rate_year

TABLE = pd.read_csv(Path(__file__).with_name("steps.csv"))
CASES = TABLE.drop(columns="after").to_numpy().tolist()


def python_step(u, r, shape, discrete, removal, rate):
    if rate:
        return rate_year(u, r, shape, bool(discrete), rate)[0]
    return quota_year(u, r, shape, bool(discrete), removal)


def test_the_python_step_gives_the_table():
    found = TABLE.assign(found=[python_step(*case) for case in CASES])
    exact = found[(found["shape"] == 2) | (found.discrete == 1)]
    assert exact.found.tolist() == approx(exact.after.tolist(), rel=1e-7)
    assert found.found.tolist() == approx(found.after.tolist(), rel=1e-3)


def test_the_pages_step_gives_the_same(root, chromium):
    page = chromium.new_page()
    page.add_script_tag(path=root / "harvestfit/report/templates/projection.js")
    found = page.evaluate("(cases) => cases.map((each) => oneYear(...each))", CASES)
    page.close()
    assert found == approx([python_step(*case) for case in CASES], rel=1e-12)
