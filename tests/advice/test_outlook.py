"""The advice, the stopgap and their tests, as the summary holds them."""

import numpy as np
import pytest
from pytest import approx

import harvestfit
from harvestfit import InputError
from harvestfit.advice.outlook import look_ahead
from harvestfit.risk.interim import advice_start, interim_catches, last_f


def by(rows, key):
    return {row[key]: row for row in rows if row.get("world") != "misjudged"}


@pytest.fixture(scope="module")
def sections(fit):
    return look_ahead(fit, {"level": "fit"}).sections


def test_the_advised_rule_is_tested_beside_its_yardsticks(fit, sections):
    rows, test = by(sections["rules"], "rule"), sections["rule_test"]
    assert list(rows) == ["closure", "last_catch", "known_biomass", "model"]
    assert rows["model"]["first_catch"] == sections["advice"]["catch"]
    assert (test["rule"], test["horizon"], sections["stopgap"]) == ("model", 20, None)
    assert test["p_below_limit"] == rows["model"]["p_below_limit"]
    table = by(sections["risk"], "policy")
    for rule, policy in (("closure", "closure"), ("known_biomass", "rule")):
        assert rows[rule]["p_collapse"] == table[policy]["p_collapse"]


def test_catch_options_follow_the_exact_year(fit, sections):
    options, start = by(sections["catch_options"], "name"), advice_start(fit)
    assert options["advice"]["catch"] == sections["advice"]["catch"]
    changes = [options[name]["change"] for name in ("zero", "minus_20", "last_catch", "plus_20")]
    assert changes == approx([-1, -0.2, 0, 0.2])
    assert options["fmsy"]["F_Fmsy"] == approx(1, abs=0.005)
    assert options["last_f"]["F_Fmsy"] == approx(np.median(fit.f_fmsy(fit.years[-1])), rel=0.005)
    rows = sorted(options.values(), key=lambda row: row["catch"])
    assert (np.diff([row["B_Bmsy_next"]["q50"] for row in rows]) < 0).all()
    drop = options["zero"]["B_Bmsy_next"]["q50"] - options["fmsy"]["B_Bmsy_next"]["q50"]
    assert drop == approx(options["fmsy"]["catch"] / np.median(start.dynamics.bmsy), rel=0.25)


def test_the_quadrants_and_the_three_matrices_agree_with_each_other(fit, sections):
    status, kobe = sections["status"], sections["status"]["kobe"]
    assert sum(kobe.values()) == approx(1)
    assert kobe["red"] + kobe["orange"] == approx(status["p_overfishing"])
    assert kobe["red"] + kobe["yellow"] == approx(np.mean(fit.b_bmsy(fit.years[-1]) < 1))
    assert sections["kobe_matrix"][0]["p_not_overfished"] == approx(1 - status["p_overfished"])
    for row in sections["kobe_matrix"]:
        both = row["p_not_overfished"], row["p_not_overfishing"]
        assert sum(both) - 1 - 1e-9 <= row["p_green"] <= min(both)


def test_no_chance_for_today_is_contradicted_by_the_first_projected_year(sections):
    status, own = sections["status"], sections["status_model_only"]
    assert (
        own["p_overfished"] < status["p_overfished"] and own["p_collapsed"] == status["p_collapsed"]
    )
    for fan in [sections["rule_test"]["fan"], *(option["fan"] for option in sections["options"])]:
        # The closed loop has a sample of the draws.
        near = 0.1 if fan is sections["rule_test"]["fan"] else 1e-9
        assert fan[0]["B_Bmsy"]["q25"] == approx(status["B_Bmsy"]["q25"], rel=near)
        assert fan[0]["B_Bmsy_model_only"]["q25"] == approx(own["B_Bmsy"]["q25"], rel=near)
    for row in sections["kobe_matrix"]:
        if row["year"] == status["year"]:
            assert row["p_not_overfished"] == approx(1 - status["p_overfished"])
    assert all(row["p_collapse"] >= status["p_collapsed"] for row in sections["risk"])
    held = by(sections["catch_options"], "name")["last_catch"]
    assert held["p_below_limit"] == approx(status["p_below_limit"], abs=0.01)


def test_the_simulated_stock_bears_a_quota_under_its_msy_and_not_one_far_over(fit, sections_of):
    """Its MSY is 100."""
    rows = by(sections_of(fit, risk={"quotas": [78, 150], "horizons": [20]})["risk"], "level")
    assert rows[78]["p_extinct"] < 0.03 and rows[150]["p_extinct"] > 0.85
    assert rows[150]["p_beyond_fleet"] >= rows[150]["p_extinct"]


def test_an_unfit_stock_gets_a_tested_stopgap_and_no_advice(fit):
    unfit = look_ahead(fit, {"level": "unfit", "refits": [{"B_Bmsy": 0.9}]}).sections
    gap = unfit["stopgap"]
    assert unfit["advice"] is None and unfit["rule_test"]["rule"] == gap["rule"]
    assert by(unfit["rules"], "rule")[gap["rule"]]["first_catch"] == gap["catch"] > 0
    assert [option["name"] for option in unfit["options"]] == ["closure", "last_catch", "msy"]
    assert "advice" not in by(unfit["catch_options"], "name")


def test_a_stock_with_catches_alone_gets_a_cut_however_low_its_guessed_status(table, fit_of):
    fit = fit_of(table[["year", "catch"]])
    alone = look_ahead(fit, {"level": "unfit", "refits": [{"B_Bmsy": 0.1}]}).sections
    assert alone["stopgap"]["catch"] == approx(0.8 * table.catch.iloc[-3:].mean())
    assert (alone["rule_test"]["rule"], alone["rule_test"]["indices"]) == ("no_index", [])


def test_the_users_own_rules_are_tested_too(fit, sections_of):
    rules = {
        "peru": {"kind": "escapement", "keep": 1e9},
        "steady": {"kind": "constant", "catch": 30},
        "ices": {"kind": "rb", "index": "survey"},
        "half": {"kind": "model", "target": 0.5},
    }
    tested = sections_of(fit, rules=rules)
    rows = by(tested["rules"], "rule")
    assert tested["rule_test"]["own_rules"] == list(rules)
    assert (rows["peru"]["mean_catch"], rows["steady"]["first_catch"]) == (0, 30)
    assert 0 < rows["half"]["mean_catch"] < rows["model"]["mean_catch"]
    assert rows["ices"]["first_catch"] == approx(0.7 * fit.stock.catch[-3:].mean())


def test_each_interim_year_can_have_its_own_catch(fit, with_settings):
    last, risk = fit.years[-1], {"advice_year": fit.years[-1] + 3}
    listed, steady = (with_settings(fit, risk=risk | {"interim_catch": c}) for c in ([0, 90], 0))
    assert (listed.stock.interim_years, interim_catches(listed)) == ([last + 1, last + 2], [0, 90])
    assert np.median(advice_start(steady).biomass - advice_start(listed).biomass) == approx(
        85, 0.15
    )


def test_the_interim_year_can_carry_f_forward(fit, with_settings):
    carried = with_settings(fit, risk={"advice_year": fit.years[-1] + 2, "interim": "F"})
    before, dynamics = fit.model_only.start(fit.years[-1] + 1), fit.model_only.draws.dynamics
    catch = dynamics.under_rate(before.depletion, last_f(fit))[1]
    assert interim_catches(carried) == approx([np.median(catch)])
    after = advice_start(carried)
    expected = dynamics.under_quota(before.depletion, catch) * np.exp(after.deviation)
    assert after.depletion == approx(expected)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"risk": {"interim": "F"}}, "no year takes it"),
        ({"risk": {"interim": "F", "interim_catch": 5}}, "keep one"),
        ({"risk": {"advice_year": 2030, "interim_catch": [5, 6]}}, "one for each year"),
        ({"risk": {"advice_year": 2030, "interim_catch": [5, -6]}}, "interim_catch: -6 must be"),
        ({"risk": {"rule": {"most_change": 15}}}, "most_change"),
        ({"rules": {"a": {"kind": "escapement"}}}, "needs keep"),
        ({"rules": {"a": {"kind": "rb", "keep": 1}}}, "keep has no effect"),
        ({"rules": {"a": {"kind": "rb", "index": "survy"}}}, 'Did you mean "survey"'),
        ({"rules": {"a": {"kind": "model", "trigger": 0.2}}}, "above the trigger"),
        ({"rules": {"model": {"kind": "model"}}}, "Choose another"),
    ],
)
def test_settings_that_cannot_take_effect_are_refused(table, settings, words):
    with pytest.raises(InputError, match=words):
        harvestfit.read_stock(table, settings)
