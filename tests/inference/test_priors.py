"""Which priors a stock gets, what each new setting does to a fit, and the model's error."""

import numpy as np
import pandas as pd
import pytest

import harvestfit
from harvestfit import InputError
from harvestfit.inference.storage import state_dataset, state_from_dataset
from harvestfit.model.priors import priors_of
from harvestfit.model.terms import terms_of
from harvestfit.simulate import Truth, simulate

YEARS = np.arange(1981, 2016)
WARMTH = np.random.default_rng(2).standard_normal(len(YEARS))
RATES = np.interp(range(len(YEARS)), [0, 12, 18, 24, 34], [0.03, 0.4, 0.4, 0.1, 0.15])
TRUTH = Truth(sigma=0.04, tau=(0.1, 0.1), growth_shifts=tuple(0.1 * WARMTH))
SIMULATION = simulate(TRUTH, RATES, np.random.default_rng(1), as_effort=True)
TABLE = pd.DataFrame(
    {"year": YEARS, "catch": SIMULATION.catch, "survey": 100 * SIMULATION.indices[0]}
)
WIDE = {"median": 500, "log_sd": 1}


def stock(table=TABLE, **settings):
    return harvestfit.read_stock(table, {"sampler": {"ess": 400}, **settings})


def fit(table=TABLE, **settings):
    return harvestfit.fit(stock(table, **settings))


def median(fitted, name):
    return fitted.summary()["estimates"][name]["q50"]


@pytest.fixture(scope="module")
def plain():
    return fit()


@pytest.mark.parametrize(
    ("settings", "terms"),
    [
        ({}, "MSY exploitation ceiling"),
        ({"priors": {"K": WIDE}}, "ceiling"),
        ({"priors": {"MSY": WIDE}}, "MSY ceiling"),
        ({"priors": {"K": WIDE, "exploitation": "light"}}, "exploitation ceiling"),
        ({"priors": {"depletion": [{"year": 2000, "range": [0.2, 0.5]}]}}, "MSY ceiling"),
        ({"priors": {"process_error": 0.05}}, "MSY exploitation"),
        ({"index": {"survey": {"absolute": True}}}, "MSY ceiling"),
        ({"model": {"preset": "broad"}}, ""),
        ({"model": {"preset": "jabba"}}, ""),
    ],
)
def test_a_stated_prior_replaces_the_learnt_ones_that_it_overlaps(settings, terms):
    assert [term.name for term in terms_of(stock(**settings))] == terms.split()


def test_the_prior_on_r_is_in_proportion_to_natural_mortality():
    slow, fast = (priors_of(stock(priors={"natural_mortality": m}))["r"] for m in (0.1, 0.4))
    assert np.exp(fast.mean - slow.mean) == pytest.approx(4)


def test_the_models_error_widens_the_answer_and_leaves_biomass_alone(plain):
    summary, own = plain.summary(), plain.model_only
    assert summary["estimates_model_only"] == own.summary()["estimates"]
    assert summary["estimates_model_only"] == fit(model={"error": False}).summary()["estimates"]
    np.testing.assert_allclose(plain.posterior["B"], own.posterior["B"])
    for name in ("MSY", "B_Bmsy", "F_Fmsy"):
        erred, bare = (np.log(each.estimates()[name]) for each in (plain, own))
        assert erred.std() > 1.3 * bare.std()
        error = 4 * 1.25 * erred.std() / np.sqrt(len(erred))  # Four standard errors of a median.
        assert np.median(erred) == pytest.approx(np.median(bare), abs=error)


def test_the_error_and_the_chance_of_being_far_off_follow_the_fits_own_spread(plain):
    loose = fit(TABLE.assign(survey=TABLE.survey.where(TABLE.year > 2009)))
    assert loose.sampled.values["MSY_error"].std() > 1.15 * plain.sampled.values["MSY_error"].std()
    chances = [each.summary()["track_record"]["p_far_off"] for each in (plain, loose)]
    assert 0 < chances[0] < chances[1] < 1


def test_on_the_simulated_example_the_wider_range_of_msy_is_under_fourfold(root):
    stock = harvestfit.read_stock(root / "data/simulated.csv")
    msy = harvestfit.fit(stock).summary()["estimates"]["MSY"]
    assert msy["q05"] < 100 < msy["q95"] < 4 * msy["q05"]


def test_light_and_heavy_exploitation_pull_in_their_directions():
    early = TABLE[TABLE.year <= 1992]  # A one-way trip, which leaves the answer to the priors.
    levels = {"exploitation": "light"}, {}, {"exploitation": "heavy"}
    light, usual, heavy = (median(fit(early, priors=level), "F_Fmsy") for level in levels)
    assert 1.5 * light < usual < heavy / 1.1


def test_a_change_of_unit_changes_only_the_amounts(plain):
    kilograms = fit(TABLE.assign(catch=1000 * TABLE.catch))
    assert median(kilograms, "B_Bmsy") == pytest.approx(median(plain, "B_Bmsy"))
    assert median(kilograms, "MSY") == pytest.approx(1000 * median(plain, "MSY"))


def test_a_multiplier_on_every_catch_multiplies_msy(plain):
    doubled = fit(catch={"multiplier": 2})
    assert median(doubled, "MSY") == pytest.approx(2 * median(plain, "MSY"), rel=0.1)
    assert median(doubled, "F_Fmsy") == pytest.approx(median(plain, "F_Fmsy"), rel=0.1)


def test_an_index_that_is_not_used_changes_nothing(plain):
    both = TABLE.assign(cpue=SIMULATION.indices[1])
    assert fit(both, index={"cpue": {"use": False}}).summary() == plain.summary()


def test_numbers_fix_the_errors_and_a_survey_can_be_absolute():
    fixed = {"process_error": 0.1, "observation_error": 0}
    fitted = fit(priors=fixed, index={"survey": {"absolute": True, "fixed_error": 0.1}})
    assert set(fitted.draws.dynamics.sigma) == {0.1}
    assert fitted.observation_sd(0, 3) == pytest.approx(np.hypot(0.1, 0.1 / 2))
    assert np.median(fitted.posterior["B"][..., -1]) == pytest.approx(
        SIMULATION.biomass[-2], rel=0.3
    )


def test_a_covariate_is_recovered_and_its_stated_future_is_projected():
    table = TABLE.assign(warmth=WARMTH)
    fitted = fit(table, covariate={"warmth": {"future": [WARMTH.mean() + 3 * WARMTH.std()]}})
    effect = fitted.summary()["covariates"][0]["effect"]
    assert 0 < effect["q025"] < 0.1 * WARMTH.std() < effect["q975"]
    state = state_from_dataset(state_dataset(fitted.start(2016)))
    next_year, later = np.log(state.shocks(9, np.random.default_rng(1)))[[0, -1]]
    assert np.median(next_year - state.dynamics.rho * state.deviation) == pytest.approx(
        3 * effect["q50"], abs=0.02
    )
    assert later.mean() == pytest.approx(0, abs=0.02)


def test_an_estimated_shape_is_stored_draw_by_draw():
    fitted = fit(model={"growth": "pella-tomlinson", "shape": {"median": 1.6, "log_sd": 0.3}})
    dynamics = state_from_dataset(state_dataset(fitted.start(2016))).dynamics
    assert np.ptp(dynamics.shape) > 0.5
    assert np.median(dynamics.msy) == pytest.approx(median(fitted, "MSY"))


def test_catches_alone_are_fitted_and_follow_a_prior_on_depletion():
    catches, low = TABLE[["year", "catch"]], {"year": 2015, "range": [0.1, 0.2]}
    fitted = fit(catches, priors={"depletion": [low]}, model={"error": False})
    assert fitted.converged
    assert 0.1 < median(fitted, "B_Bmsy") / 2 < 0.2


def test_the_posterior_is_a_copy_and_the_repr_is_short(plain):
    before = plain.summary(), plain.posterior["B"].copy()
    posterior = plain.posterior
    for name in ("B", "K", "r"):
        posterior[name] /= 1000
    assert plain.summary() == before[0] and plain.posterior["B"].equals(before[1])
    assert plain.posterior["B_Bmsy_by_year"][..., -1].equals(
        plain.posterior["B_Bmsy"].assign_coords(year=2015)
    )
    assert len(repr(plain)) < 100


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"priors": {"K": {"median": 1, "log_sd": 0.5}}}, r"K.*unit of the catch"),
        ({"priors": {"K": {"median": 1e30, "log_sd": 5}}}, r"K.*unit of the catch"),
        ({"priors": {"MSY": {"range": [8e7, 2e8]}}}, r"MSY.*unit of the catch"),
        ({"priors": {"r": WIDE | {"median": 0.3}, "natural_mortality": 0.2}}, "stated too"),
        ({"priors": {"depletion": [{"year": 1900, "range": [0.2, 0.5]}]}}, "from 1981 to 2016"),
        ({"priors": {"depletion": [{"year": 2000, "range": [0.2, 0.5]}] * 2}}, "two priors"),
        ({"priors": {"depletion": [{"year": 2000, "range": [20, 50]}]}}, "a share of K"),
        ({"priors": {"observation_error": 0}}, "no error at all"),
        ({"priors": {"process_error": 0}}, "process_error"),
        ({"priors": {"exploitation": "heavvy"}}, "heavy"),
        ({"model": {"growth": "pella-tomlinson", "shape": 30}}, "from 0.2 to 10"),
        ({"index": {"survey": {"hyperstability": 1e-30}}}, "hyperstability"),
        ({"index": {"survey": {"creep": {"range": [0.04, 0]}}}}, "low below high"),
        ({"index": {"survey": {"absolute": True, "q": WIDE}}}, "one or the other"),
        ({"index": {"survey": {"zeros": "low"}}}, "no zeros"),
        ({"index": {"survey": {"weight": 0}}}, "weight"),
        ({"catch": {"until": 2000}}, "without a multiplier"),
        ({"catch": {"multiplier": 1.2, "until": 1900}}, "begin in 1981"),
        ({"catch": {"cv": 10}}, "0.1 for 10%"),
    ],
)
def test_a_setting_that_is_wrong_or_idle_is_refused(settings, said):
    with pytest.raises(InputError, match=said):
        stock(**settings)


def test_a_boundless_r_is_refused_where_no_data_will_narrow_it(tmp_path):
    file = tmp_path / "wild.toml"
    file.write_text(
        "[parameters]\nr = {median = 10, log_sd = 5}\nK = 9\npopulation = 5\nyear = 2000"
    )
    with pytest.raises(InputError, match=r"\br\b.*narrower"):
        harvestfit.read_stock(file)
