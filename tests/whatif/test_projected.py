"""``harvestfit whatif`` on a finished stock."""

import csv
import re

import pytest

from harvestfit import InputError

pytestmark = pytest.mark.usefixtures("in_study")


@pytest.mark.parametrize(
    "policy", ["quota 70", "effort 0.25", "schedule 0,0,90", "rule", "closure"]
)
@pytest.mark.parametrize(("flags", "horizons"), [("", [5, 15]), ("--years 5", [5])])
def test_risks_equal_the_stored_ones(ask, study, policy, flags, horizons):
    with (study / "results" / "noisy" / "risk.csv").open(newline="") as file:
        stored = {(row["policy"], int(row["horizon"])): row for row in csv.DictReader(file)}
    rows = ask(f"whatif noisy --{policy} {flags} --json")["risk"]
    assert [row["horizon"] for row in rows] == horizons
    for row in rows:
        expected = stored[policy.split()[0], row["horizon"]]
        chances = {key: value for key, value in row.items() if key.startswith("p_")}
        assert chances == {key: float(expected[key]) for key in expected if key.startswith("p_")}


def test_a_stock_is_found_by_name_or_by_folder(ask, study, tmp_path, monkeypatch):
    by_name = ask("whatif noisy --closure")
    monkeypatch.chdir(tmp_path)
    assert ask(f"whatif noisy --closure --dir '{study}'") == by_name
    assert ask(f"whatif '{study}/results/noisy' --closure") == by_name


def test_a_risk_names_its_terms_and_is_never_certain(ask):
    text = ask("whatif fin-whale --closure")
    for words in ("a closure", "100 years", "under 10% of K", "(under 1)", "under 0.1%"):
        assert words in text
    assert not re.search(r"(?<![\d.])(0|100)%", text)


def test_an_unfit_stock_is_flagged_first(ask):
    assert ask("whatif unfit --quota 70").startswith("ILLUSTRATION ONLY")
    assert ask("whatif unfit --quota 70 --json")["illustration_only"]
    assert "ILLUSTRATION" not in ask("whatif noisy --quota 70")


def test_the_quota_to_reach_a_level_puts_the_median_there(ask):
    even, sure = ask("whatif noisy --closure --level 450 --by 2030 --json")["level"][
        "quota_to_reach"
    ]
    assert sure["quota"] < even["quota"]
    for row, quantile in ((even, "q50"), (sure, "q05")):
        end = ask(f"whatif noisy --quota {row['quota']} --years 10 --json")["path"][-1]
        assert (end["year"], end["B"][quantile]) == (2030, pytest.approx(450, rel=0.005))
    assert "Not even a closure" in ask("whatif noisy --closure --level 5000 --by 2030")


def test_falling_to_zero_is_extinction(ask):
    result = ask("whatif noisy --quota 70 --level 0 --json")
    reached = [row["p"] for row in result["level"]["reached"]]
    assert reached == [row["p_extinct"] for row in result["risk"]]
    assert 0 < reached[-1] < 1


def test_a_name_with_dollar_signs_is_drawn_as_text(ask, tmp_path):
    ask(f"whatif noisy --rule --plot '{tmp_path}/plot.svg'")
    assert r"Simulated $\cod$" in (tmp_path / "plot.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("cod --closure", "Choose from fin-whale, noisy"),
        ("noisy", "give a policy"),
        ("noisy --rule --closure", "different policies"),
        ("noisy --closure --r 0.1", "--r cannot be used with a finished stock"),
        ("noisy --closure --years 2.5", "whole number"),
        ("noisy --closure --years 0", "above zero"),
        ("noisy --closure --level 1 --by 10", "a year from 2021"),
    ],
)
def test_bad_flags_are_refused(ask, line, message):
    with pytest.raises(InputError, match=message):
        ask(f"whatif {line}")
