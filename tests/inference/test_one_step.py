"""One-step-ahead residuals, against other software and against their known distribution."""

from dataclasses import replace

import numpy as np
import pytest

import harvestfit
from harvestfit.checks.residuals import autocorrelation_p, bias_p
from harvestfit.inference.fit import Fit
from harvestfit.inference.one_step import one_step_residuals
from harvestfit.model.draws import Draws
from harvestfit.simulate import Truth, simulate

# From one_step.R with TMB 1.9.23: the albacore's residuals, and its likeliest log B/K.
TMB_RESIDUALS = np.fromstring(
    "0.734 3.254 -0.064 -1.187 1.715 -1.469 -1.044 0.257 1.214 -0.505 -0.304 0.496 -0.519 0.566 "
    "-0.32 -0.223 -1.352 1.258 -0.813 0.478 -0.628 0.389 0.617",
    sep=" ",
)
TMB_PATH = np.fromstring(
    "-0.022 -0.076 -0.179 -0.247 -0.328 -0.464 -0.534 -0.518 -0.493 -0.494 -0.508 -0.533 -0.555 "
    "-0.583 -0.631 -0.725 -0.679 -0.618 -0.687 -0.813 -0.986 -1.049 -1.12",
    sep=" ",
)


def fit_at(stock, truth, q, log_depletion):
    """A fit whose one draw has these parameters and this path."""
    each = np.ones((len(truth.tau), 1))
    values = {n: np.array([getattr(truth, n)], float) for n in ("r", "K", "sigma", "rho", "shape")}
    values |= {"tau": np.array(truth.tau)[:, None], "log_q": np.log(q) * each}
    values |= {"hyperstability": truth.hyperstability * each, "creep": truth.creep * each}
    values["log_depletion"] = log_depletion[:, None]
    values["discrete"] = np.array([truth.discrete], float)
    return Fit(stock, Draws(values, stock.catch), chains=1)


def test_they_match_those_of_the_routine_that_spict_calls(shared):
    tau = np.sqrt(0.1**2 - 0.05**2 / 4)  # With the process error within the year, that makes 0.1.
    truth = Truth(r=0.36, K=230, sigma=0.05, rho=0.4, tau=(tau,), discrete=True)
    stock = harvestfit.read_stock(shared / "stocks/albacore.csv")
    fit = fit_at(stock, truth, 0.27, np.append(np.log(0.95), TMB_PATH))
    assert one_step_residuals(fit)[0] == pytest.approx(TMB_RESIDUALS, abs=0.03)


def test_their_p_values_match_those_of_r():
    assert bias_p(TMB_RESIDUALS) == pytest.approx(0.6331, abs=1e-3)
    assert autocorrelation_p(TMB_RESIDUALS) == pytest.approx(0.7228, abs=1e-3)


@pytest.mark.parametrize("years", [20, 60])
def test_one_in_twenty_sound_series_is_called_autocorrelated(years):
    series = np.random.default_rng(1).standard_normal((2000, years))
    flagged = np.mean([autocorrelation_p(each) < 0.05 for each in series])
    assert flagged == pytest.approx(0.05, abs=3 * np.sqrt(0.05 * 0.95 / 2000))


def test_under_the_true_model_they_are_independent_and_standard_normal():
    truth = Truth(sigma=0.1, rho=0.5, tau=(0.05, 0.2), creep=0.01, hyperstability=0.8)
    catches, rng, made = np.full(40, 20.0), np.random.default_rng(1), []
    for _ in range(40):
        simulation = simulate(truth, catches, rng)
        stock = simulation.stock()
        gappy = replace(stock.indices[1], values=stock.indices[1].values.copy())
        gappy.values[::3] = np.nan
        stock = replace(stock, indices=(stock.indices[0], gappy))
        path = np.log(simulation.biomass / truth.K)
        made.append(one_step_residuals(fit_at(stock, truth, 0.01, path)))
    residuals = np.array(made)
    assert np.nanmean(residuals, axis=(0, 2)) == pytest.approx(0, abs=0.1)
    assert np.nanstd(residuals, axis=(0, 2)) == pytest.approx(1, abs=0.07)
    assert np.nanmean(residuals[..., 1:] * residuals[..., :-1]) == pytest.approx(0, abs=0.07)
    assert np.nanmean(residuals[:, 0] * residuals[:, 1]) == pytest.approx(0, abs=0.1)
