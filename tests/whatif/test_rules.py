"""``harvestfit rules``."""

import json

import pytest

pytestmark = pytest.mark.usefixtures("in_study")


def test_every_rule_meets_every_world_and_agrees_with_the_summary(ask, study, tmp_path):
    rows = ask(f"rules noisy --json --plot '{tmp_path}/rules.svg'")["rules"]
    worlds = ["fitted", "misjudged", "creep", "hyperstable", "overcatch", "poor_years"]
    assert [(row["world"], row["rule"], row["horizon"]) for row in rows] == [
        (world, rule, horizon)
        for world in worlds
        for rule in ("closure", "known_biomass", "model")
        for horizon in (10, 20)
    ]
    stored = json.loads((study / "results/noisy/summary.json").read_text(encoding="utf-8"))
    assert len(stored["rules"]) == 10 and all(row in rows for row in stored["rules"])
    green = {row["world"]: row["p_green"] for row in rows if row["rule"] == "model"}
    assert max(green["creep"], green["overcatch"]) < green["fitted"]
    assert "Ten years of poor growth" in (tmp_path / "rules.svg").read_text(encoding="utf-8")


def test_the_text_says_what_is_assumed_and_flags_an_unfit_stock(ask):
    text = ask("rules unfit --years 1")
    assert text.startswith("ILLUSTRATION ONLY")
    assert "for 1 year from 2020" in text and "a yearly survey" in text
