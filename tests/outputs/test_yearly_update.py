"""Why the catch changed, and the page that shows it."""

import json
import re

import pandas as pd
import pytest
from typer.testing import CliRunner

import harvestfit
from harvestfit import InputError
from harvestfit.cli import app
from harvestfit.notebook import Assessment
from harvestfit.results import Stored


def edited(assessment, file, change):
    content = json.loads(assessment.stored.files[file])
    change(content)
    return Assessment(Stored(assessment.stored.files | {file: json.dumps(content).encode()}))


def catch_of(assessment):
    summary = assessment.summary()
    return (summary["advice"] or summary["stopgap"])["catch"]


def parts_of(old, new):
    """Return the parts, which must add up to the change."""
    parts = harvestfit.compare(old, new)["bridge"]["parts"]
    assert sum(parts.values()) == pytest.approx(catch_of(new) - catch_of(old), abs=1e-6)
    return parts


@pytest.fixture(scope="module")
def anchovy_until(root):
    def assessed(year, last_catch_factor=1):
        table = pd.read_csv(root / "data" / "anchovy.csv").query(f"year <= {year}")
        table.loc[table.year == 1970, "catch"] *= last_catch_factor
        settings = {"columns": {"effort": ["boats", "days"]}, "sampler": {"ess": 400}}
        return harvestfit.assess(harvestfit.read_stock(table, settings))

    return assessed


def test_a_new_rule_on_the_same_data_is_all_settings(simulated):
    old, new = simulated(), simulated(target=0.5)
    change = pytest.approx(catch_of(new) - catch_of(old))
    assert parts_of(old, new) == {"settings": change, "revision": 0, "stock": 0}


def test_new_years_are_the_stocks_change_and_a_revision(simulated):
    old, new = simulated(3), simulated()
    parts = parts_of(old, new)
    then = new.table("trajectory").set_index("year")["B_q50"][old.summary()["status"]["year"]]
    growth = new.summary()["status"]["B"]["q50"] / then
    # Above the trigger, the rule's catch is nearly in proportion to the stock.
    assert parts["stock"] == pytest.approx(catch_of(new) * (1 - 1 / growth), rel=0.25)
    assert parts["settings"] == 0 != parts["revision"]


def test_the_settings_part_is_what_the_old_data_would_have_given(simulated):
    old, new, between = simulated(3), simulated(target=0.5), simulated(3, target=0.5)
    parts = parts_of(old, new)
    assert parts["settings"] == pytest.approx(catch_of(between) - catch_of(old))
    assert parts | {"settings": 0} == pytest.approx(parts_of(between, new))


@pytest.mark.parametrize(
    "settings",
    [
        {"priors": {"depletion": [{"year": 2020, "range": [0.2, 0.5]}]}},
        {"covariate": {"nino": {}}},
        {"scenario": {"a": {"seed": 2}, "b": {"seed": 3}}},
    ],
)
def test_settings_that_one_refit_cannot_try_are_not_told_from_the_revision(simulated, settings):
    new = edited(simulated(), "provenance.json", lambda p: p["settings"].update(settings))
    apart = parts_of(simulated(3), simulated())
    together = {"settings_and_revision": apart["revision"], "stock": apart["stock"]}
    assert parts_of(simulated(3), new) == pytest.approx(together)


def test_a_cap_is_a_part_of_its_own(simulated):
    free = simulated()
    capped = edited(free, "summary.json", lambda s: s["advice"].update(catch=catch_of(free) - 7))
    assert parts_of(simulated(3), capped) == pytest.approx(
        parts_of(simulated(3), free) | {"cap": -7}
    )


def test_a_stopgaps_change_is_split_too(anchovy_until):
    old, revised, new = anchovy_until(1970), anchovy_until(1970, 0.8), anchovy_until(1972, 0.8)
    parts = parts_of(old, new)
    assert parts["revision"] == pytest.approx(catch_of(revised) - catch_of(old))
    assert parts["stock"] == pytest.approx(catch_of(new) - catch_of(revised))
    assert parts["revision"] < 0 == parts["settings"]
    assert "a stopgap of" in str(harvestfit.compare(old, new))


def test_the_move_from_advice_to_a_stopgap_is_named(simulated, anchovy):
    def make_unfit(summary):
        summary |= {"advice": None, "stopgap": anchovy.summary()["stopgap"]}
        summary["verdict"]["level"] = "unfit"

    assert parts_of(simulated(3), edited(simulated(), "summary.json", make_unfit))["basis"] != 0


def test_a_setting_that_a_release_added_is_no_change(simulated):
    old = edited(simulated(), "provenance.json", lambda p: p["settings"]["risk"].pop("rule"))
    assert harvestfit.compare(old, simulated())["settings"] == []


def test_across_shapes_fmsy_is_compared_and_r_is_not(simulated):
    def as_fox(summary):
        summary["model"] |= {"growth": "fox", "shape": 1}
        summary["estimates"]["r"] = summary["estimates"]["Fmsy"]

    changes = harvestfit.compare(simulated(), edited(simulated(), "summary.json", as_fox))
    assert changes["estimates"]["r"]["size"] == "not_comparable"
    assert changes["estimates"]["Fmsy"]["size"] == "none"
    assert "Growth rate" not in str(changes) and "Compare Fmsy" in str(changes)


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_page_adds_up_and_suits_phones_and_dark_screens(
    simulated, names, on_a_phone, violations, tmp_path, language
):
    new = edited(simulated(target=0.5), "summary.json", lambda s: s.update(stock=names[0]))
    for side, assessment in ("old", simulated(3)), ("new", new):
        (tmp_path / side).mkdir()
        assessment.stored.in_language(language).write(tmp_path / side)
    arguments = [tmp_path / "old", tmp_path / "new", "--out", tmp_path / "change.html"]
    assert CliRunner().invoke(app, ["compare", *map(str, arguments)]).exit_code == 0
    with on_a_phone(tmp_path / "change.html") as page:
        assert names[0] in page.inner_text("h1")
        cells = page.locator("#parts td").all_inner_texts()
        *parts, total = (float(re.sub("−", "-", cell).replace(",", ".")) for cell in cells)
        assert len(parts) == 3 and sum(parts) == pytest.approx(total)
        assert total == pytest.approx(catch_of(new) - catch_of(simulated(3)), abs=0.5)
        assert page.locator("figure svg").count() == 5
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        assert violations(page, "light") == violations(page, "dark") == []


@pytest.mark.parametrize(
    ("name", "cause"),
    [("a.pdf", "End its name"), ("absent/a.html", "exists"), ("whale/report.html", "belongs to")],
)
def test_a_bad_place_for_the_page_is_refused(results, name, cause):
    with pytest.raises(InputError, match=cause):
        harvestfit.compare(results / "whale", results / "whale").save(results / name)
