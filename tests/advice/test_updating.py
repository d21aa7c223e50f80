"""The filter that stands in for a refit, against exact answers and against a refit."""

from dataclasses import replace

import numpy as np
from pytest import approx

import harvestfit
from harvestfit.advice.reassessment import Reassessment
from harvestfit.advice.record import FisheryRecord
from harvestfit.advice.rules.model import advised_catch
from harvestfit.inference.updating import kalman
from harvestfit.inference.updating.indices import future_indices
from harvestfit.inference.updating.mixture import mixture_of
from harvestfit.inference.updating.priors import moved_priors
from harvestfit.model.terms import terms_of
from harvestfit.risk.interim import advice_start
from harvestfit.settings.management import ControlRule


def filtered(values, starts, sigma=0.0, rho=0.0):
    """Follow parts that do not grow, through an index with a log sd of 0.2 at each year's end."""
    parts = len(starts)
    means, covs = np.zeros((1, parts, kalman.SIZE)), np.zeros((1, parts, kalman.SIZE, kalman.SIZE))
    means[0, :, kalman.X], means[0, :, kalman.LOG_R] = starts, -30
    weights, flat = np.full((1, parts), 1 / parts), np.zeros((1, 5))
    known = np.tile([2, 0, 0, sigma**2, rho, 0, 0, 0, 1, 0, 0.04], (parts, 1))
    for value in values:
        seen, when = np.array([[value]]), np.array([[1.0], [0.0]])
        kalman.update(means, covs, weights, known, np.zeros(1), seen, when, flat, flat)
    return means[0], covs[0], weights[0]


def test_the_filter_is_exact_for_a_random_walk_with_correlated_steps():
    values, lags = np.array([0.3, 0.1, -0.2, 0.4]), np.arange(4)
    walk = 0.1 * np.cumsum(np.tril(0.6 ** (lags[:, None] - lags)), axis=0)
    prior = walk @ walk.T
    gain = np.linalg.solve(prior + 0.04 * np.eye(4), prior[-1])
    means, covs, _ = filtered(values, [0.0], sigma=0.1, rho=0.6)
    assert means[0, kalman.X] == approx(gain @ values)
    assert covs[0, kalman.X, kalman.X] == approx(prior[-1, -1] - gain @ prior[-1])


def test_parts_are_weighted_by_bayes_rule_and_a_missing_index_tells_nothing():
    weights = filtered([0.1, np.nan, 0.3], [0.0, 0.3])[2]
    assert np.log(weights[1] / weights[0]) == approx((0.1**2 + 0.3**2 - 0.2**2) / 0.08)


def test_the_mixture_keeps_the_mean_and_spread_of_the_draws(fit):
    start = advice_start(fit).model_only
    means, covs, weights, known = mixture_of(start, fit.model_only.draws, future_indices(fit))
    found = kalman.moments(means[None], covs[None], weights[None], known)[:, 0]
    expected = np.log([start.b_bmsy, start.fmsy, start.bmsy])
    assert len(weights) > 1
    assert found == approx([*expected.mean(axis=1), expected.sum(axis=0).var()])


def test_the_priors_move_as_those_of_a_refit_would(fit):
    stock, new = fit.stock, np.array([[5.0, 300.0]] * 8)
    for row, catches in zip(moved_priors(stock, new), new.T, strict=True):
        longer = replace(stock, catch=np.append(stock.catch, catches))
        terms = {term.name: term for term in terms_of(longer)}
        on_msy, on_f = terms["MSY"].prior, terms["exploitation"].prior
        assert row[:4] == approx([on_msy.mean, 1 / on_msy.sd, on_f.mean, 1 / on_f.sd])


def test_fifteen_more_years_give_about_the_catch_of_a_refit(fit, table):
    early = harvestfit.fit(fit.stock.until(fit.years[-16])).model_only
    rule, record = ControlRule(), FisheryRecord.of(fit.stock)
    record.catches = {
        year: np.array([catch]) for year, catch in zip(table.year, table.catch, strict=True)
    }
    quick = Reassessment(early, advice_start(early), 1).advise(record, rule)[1][0]
    then, refit = (advised_catch(advice_start(each), rule) for each in (early, fit.model_only))
    assert then < 0.6 * refit
    assert quick == approx(refit, rel=0.15)
