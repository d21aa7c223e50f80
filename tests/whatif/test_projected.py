"""``harvestfit whatif`` on a finished stock."""

import csv
import re
import shutil

import pytest

from harvestfit import InputError
from harvestfit.results import load
from harvestfit.whatif.answers import whatif
from harvestfit.whatif.finished import find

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


def test_the_quota_that_rebuilds_with_a_chance_needs_no_policy(ask):
    result = ask("whatif noisy --level bmsy --by 2035 --chance 0.6 --json")
    assert result["risk"][-1]["horizon"] == 15
    assert 0.6 <= result["risk"][-1]["p_rebuilt"] < 0.602
    more = ask(f"whatif noisy --quota {1.01 * result['quota']} --json")
    assert more["risk"][-1]["p_rebuilt"] < 0.6
    assert ask("whatif noisy --level 3bmsy --by 2022 --chance 90% --json")["quota"] is None
    assert "60% chance of being above Bmsy in 2035" in ask(
        "whatif noisy --level bmsy --by 2035 --chance 0.6"
    )


def test_effort_can_be_a_multiple_of_each_draws_fmsy(ask):
    at, over = (ask(f"whatif noisy --effort {e} --json")["risk"][0] for e in ("Fmsy", "1.01fmsy"))
    assert at["p_green"] == at["p_rebuilt"] > 0 == over["p_green"]


def test_python_gets_what_the_command_prints(ask, study):
    stored = load(study / "results/noisy")
    assert whatif(stored, quota=70, years=10) == ask("whatif noisy --quota 70 --years 10 --json")
    assert whatif(stored, schedule=[0, 90]) == ask("whatif noisy --schedule 0,90 --json")
    for wrong in ({"quota": "70"}, {"qouta": 70}, {"schedule": []}, {"quota": float("nan")}):
        with pytest.raises(InputError):
            whatif(stored, **wrong)


@pytest.mark.parametrize("change", ["none", "edit", "remove"])
def test_files_that_changed_since_the_run_get_a_warning(study, tmp_path, capsys, change):
    shutil.copytree(study / "results/noisy", tmp_path / "results/noisy")
    (tmp_path / "data").mkdir()
    if change != "remove":
        content = (study / "noisy.toml").read_bytes()
        (tmp_path / "data/noisy.toml").write_bytes(content + b"# new" * (change == "edit"))
    find("noisy", tmp_path)
    assert ("data/noisy.toml changed" in capsys.readouterr().err) == (change != "none")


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
        ("noisy --quota 1 --quota 2", "--quota is given more than once"),
        ("--r 1 --K 9 --x0 2 --population 3", "--population is given more than once"),
        ("noisy --effort last", "needs catches"),
        ("noisy --effort bmsy", "fmsy or last"),
        ("noisy --closure --chance 0.6", "needs --level and --by"),
        ("noisy --level bmsy --by 2030 --chance 60", "under 100%"),
        ("noisy --closure --years 0", "above zero"),
        ("noisy --closure --level 1 --by 10", "a year from 2021"),
    ],
)
def test_bad_flags_are_refused(ask, line, message):
    with pytest.raises(InputError, match=message):
        ask(f"whatif {line}")
