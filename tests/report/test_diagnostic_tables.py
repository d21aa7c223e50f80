"""Residuals, retrospectives and process deviations, as tables."""

import numpy as np
import pandas as pd
import pytest

from harvestfit.checks.retrospective import mohns_rho
from harvestfit.report.diagnostic_tables import TABLES


def rho_of(table):
    full, *peels = (
        dict(zip(rows.year, rows.B_Bmsy, strict=True))
        for _, rows in table.groupby("last_year", sort=False)
    )
    return mohns_rho(full, peels)


@pytest.mark.parametrize("name", TABLES)
def test_python_gives_the_rows_of_the_file(assessed, report, name):
    written = pd.read_csv(report("anchovy").folder / f"{name}.csv").dropna(axis=1, how="all")
    assert len(written) >= 14
    pd.testing.assert_frame_equal(assessed("anchovy").table(name)[written.columns], written)
    assert assessed("typed").table(name).empty


def test_residuals_are_those_of_the_table_and_the_check(assessed):
    done = assessed("anchovy")
    table, (check,) = (
        done.table("residuals"),
        done.table("checks").query("name == 'residuals'").index,
    )
    assert table.observed.tolist() == pytest.approx(done.table("data").cpue.tolist())
    assert table.log_residual.tolist() == pytest.approx(
        np.log(table.observed / table.fitted), abs=1e-8
    )
    (tested,) = done.summary()["verdict"]["checks"][check]["details"]["indices"]
    assert table.one_step.tolist() == tested["residuals"]


def test_the_retrospective_rows_give_mohns_rho(assessed):
    checks = assessed("anchovy").table("checks").set_index("name")
    assert rho_of(assessed("anchovy").table("retrospective")) == pytest.approx(
        checks.value["retrospective"], abs=1e-6
    )
    by_scenario = assessed("grid").table("retrospective").groupby("scenario")
    stored = {row["name"]: row["rho"] for row in assessed("grid").summary()["scenarios"][:2]}
    assert {name: rho_of(rows) for name, rows in by_scenario} == pytest.approx(stored, abs=1e-6)


def test_a_deviation_belongs_to_the_year_over_which_it_acted(assessed):
    """The anchovy's index nearly doubles from 1970 to 1971, and then halves."""
    medians = assessed("anchovy").table("deviations").set_index("year").q50
    assert medians.index.tolist() == list(range(1959, 1973))
    assert medians.idxmax() in (1969, 1970) and medians[1970] > medians[1971]
