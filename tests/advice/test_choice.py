"""Which rule gives the advice: the best that passes, or the one that the settings name."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import harvestfit
from harvestfit import InputError
from harvestfit.advice.choice import at_caution
from harvestfit.advice.loop import ClosedLoop
from harvestfit.advice.trials import trial
from harvestfit.risk.future import future_of
from harvestfit.settings import Settings
from harvestfit.settings.management import ControlRule
from harvestfit.settings.stages import settings_for

BEST, BOLD = {"rule": "best"}, {"target": 3.0, "trigger": 0.3, "cap_at_record": False}
PERU = {"advice": {"rule": "peru"}, "rules": {"peru": {"kind": "escapement", "keep": 0.5}}}


@pytest.mark.parametrize(
    ("stated", "rule"),
    [
        ({}, "best"),
        ({"risk": {"tolerance": 0.1}}, "best"),
        ({"risk": {"rule": {"target": 1.0}}}, "ices"),
        ({"risk": {"rule": {}}, "advice": BEST}, "best"),
        ({"risk": {"rule": {}}, "rules": {"ices": {"kind": "rb"}}}, "ices_rule"),
    ],
)
def test_the_choice_survives_being_stored_and_handed_to_the_stage(stated, rule):
    settings = Settings(**stated)
    assert settings.named_rule is None
    for each in (settings, Settings(**settings.model_dump()), settings_for("risk", settings)):
        assert each.advice_rule == each.model_dump()["advice"]["rule"] == rule


def test_an_unknown_rule_is_refused_with_the_nearest_name(table):
    with pytest.raises(InputError, match='Did you mean "peru"'):
        harvestfit.read_stock(table, PERU | {"advice": {"rule": "pery"}})


def test_the_best_rule_has_just_enough_caution_and_passes_in_other_futures(fit, sections_of):
    sections = sections_of(fit, risk={"rule": BOLD}, advice=BEST)
    advice, test = sections["advice"], sections["rule_test"]
    assert advice["chosen"] == "best" and advice["catch"] < advice["ices_catch"]
    assert 0.02 < test["added_risk"] <= 0.05 < test["ices_added_risk"]
    assert test["misjudged_added_risk"] > test["added_risk"]
    other = ClosedLoop(fit, future_of(fit), futures=4000).with_other_luck("test")
    rule = ControlRule(**BOLD | advice["settings"])
    assert trial(other, other.model_rule(rule)).added_risk <= 0.05


def test_a_stated_rule_stands_though_it_fails_and_a_setting_that_passes_is_offered(
    fit, sections_of
):
    sections = sections_of(fit, risk={"rule": BOLD})
    advice, test = sections["advice"], sections["rule_test"]
    assert (advice["chosen"], advice["catch"]) == ("stated", advice["ices_catch"])
    assert test["too_risky"] and test["added_risk"] > 0.1
    mended = sections_of(fit, risk={"rule": BOLD | test["safer"]["settings"]})
    assert mended["rule_test"]["added_risk"] == test["safer"]["added_risk"] <= 0.05


def test_where_nothing_passes_the_safest_is_taken_and_that_is_said(fit, sections_of):
    """The limit is so near K that any fishing adds to the risk of being under it."""
    risk = {"rule": {"limit": 1.8, "trigger": 1.8, "target": 0.5}, "tolerance": 0.01}
    sections = sections_of(fit, risk=risk, advice=BEST)
    safest = at_caution(ControlRule(**risk["rule"]), 1.0)
    assert (sections["advice"]["chosen"], sections["rule_test"]["too_risky"]) == ("safest", True)
    assert sections["advice"]["settings"]["target"] == safest.target


def test_a_named_model_rule_gives_the_catch_and_is_the_one_tested(fit, sections_of):
    rules = {"half": {"kind": "model", "target": 0.5}}
    sections = sections_of(fit, rules=rules, advice={"rule": "half"})
    advice = sections["advice"]
    assert (advice["rule"], advice["chosen"], sections["rule_test"]["rule"]) == (
        "half",
        "stated",
        "half",
    )
    assert advice["catch"] == approx(advice["ices_catch"] / 2, rel=0.06)
    unfit = sections_of(fit, "unfit", rules=rules, advice={"rule": "half"})
    assert (unfit["advice"], unfit["stopgap"]["rule"]) == (None, "harvest_rate")


@pytest.mark.parametrize(("level", "key"), [("fit", "advice"), ("unfit", "stopgap")])
def test_an_escapement_rule_never_makes_up_its_survey(fit, sections_of, level, key):
    sections = sections_of(fit, level, **PERU)
    given = sections[key]
    assert (given["rule"], given["catch"], given["change"]) == ("peru", None, None)
    surveys, catches = pd.DataFrame(given["by_survey"]).to_numpy().T
    assert catches == approx(np.minimum(0.35 * surveys, surveys - 0.5))
    assert surveys[0] == 0.5 and surveys[-1] > np.nanmax(fit.stock.indices[0].values)
    assert sections["rule_test"]["rule"] == "peru"


@pytest.mark.parametrize(("level", "key"), [("fit", "advice"), ("unfit", "stopgap")])
def test_a_new_survey_gives_the_catch_for_its_own_year(table, fit_of, sections_of, level, key):
    year = int(table.year.max()) + 1
    newer = pd.concat([table, pd.DataFrame({"year": [year], "survey": [0.7]})])
    sections = sections_of(fit_of(newer, **PERU), level)
    assert (sections[key]["year"], sections[key]["catch"]) == (year, approx(0.2))
    assert next(row for row in sections["rules"] if row["rule"] == "peru")["first_catch"] == approx(
        0.2
    )


def test_under_a_catch_multiplier_like_is_compared_with_like(table, fit, fit_of, sections_of):
    """All that changes is the unit, so ratios stay and amounts grow by the multiplier."""
    hidden = fit_of(table, catch={"multiplier": 1.5})
    for level, key in (("fit", "advice"), ("unfit", "stopgap")):
        plain, scaled = (sections_of(each, level) for each in (fit, hidden))
        assert scaled[key]["recorded"] == approx(scaled[key]["catch"] / 1.5)
        assert 1 + scaled[key]["change"] == approx(1 + plain[key]["change"], rel=0.1)
        assert plain[key]["recorded"] is None
    rows = {row["name"]: row for row in scaled["catch_options"]}
    assert (rows["last_catch"]["catch"], rows["last_catch"]["change"]) == (
        approx(1.5 * fit.stock.last_catch),
        0,
    )
    assert rows["last_catch"]["F_Fmsy"] == approx(rows["last_f"]["F_Fmsy"], rel=0.15)


def test_the_advice_is_given_as_effort_where_the_table_has_it(root, fit, fit_of, sections_of):
    table = pd.read_csv(root / "data/simulated.csv")
    advice = sections_of(fit_of(table))["advice"]
    recent = table.tail(3)
    usual, effort = advice["catch"] * recent.effort.sum() / recent.catch.sum(), advice["effort"]
    assert effort["q05"] < usual < effort["q95"] < 2 * effort["q05"]
    assert sections_of(fit)["advice"]["effort"] is None
