"""Which values are doubted. Nothing is fitted here."""

import numpy as np
import pytest

import harvestfit
from harvestfit.errors import InputError
from harvestfit.suspects.amending import amended
from harvestfit.suspects.finding import find_suspects


def found(stock):
    return [(each.series, each.year, each.kind) for each in find_suspects(stock)]


@pytest.mark.parametrize("name", ["albacore", "hake", "yellowfin", "swos", "bet"])
def test_the_reference_stocks_have_no_suspect(shared, name):
    assert found(harvestfit.read_stock(shared / f"stocks/{name}.csv")) == []


def test_nor_have_the_examples(root):
    examples = [harvestfit.read_stock(path) for path in root.glob("data/*.csv")]
    assert examples and not any(map(find_suspects, examples))


@pytest.mark.parametrize("year", [1991, 1992, 2005, 2019, 2020])
@pytest.mark.parametrize(("factor", "kind"), [(10, "high"), (0.1, "low")])
def test_a_slip_in_an_index_is_found_and_its_neighbours_are_not(table, slipped, year, factor, kind):
    assert found(slipped(table, ("survey", year, factor))) == [("survey", year, kind)]


@pytest.mark.parametrize(
    ("year", "factor", "kind"),
    [
        (1991, 10, "high"),
        (2005, 10, "high"),
        (2005, 0.1, "low"),
        (2019, 0.1, "low"),
        (2020, 1000, "high"),
        (2020, 0.5, "part_year"),
        (2020, 0, "part_year"),
    ],
)
def test_a_slip_in_the_catch_is_found(table, slipped, year, factor, kind):
    stock = slipped(table, ("catch", year, factor))
    assert found(stock) == [("catch", year, kind)]
    true = table.catch[year - 1991]
    assert amended(stock, find_suspects(stock)[0]).catch[year - 1991] == pytest.approx(true, rel=1)


def test_a_small_old_catch_and_a_closed_year_are_let_be(table, slipped):
    assert found(slipped(table, ("catch", 1992, 0.3), ("catch", 2005, 0))) == []


def test_a_catch_that_followed_the_advice_is_no_slip(table, slipped):
    cut = ("catch", 2020, 0.4)
    assert found(slipped(table, cut, advice={"past": {"2020": 32}})) == []
    assert found(slipped(table, cut, advice={"past": {"2020": 80}})) != []


def test_a_spike_that_another_index_shares_is_true(table, slipped):
    both = table.assign(cpue=table.survey * np.random.default_rng(1).lognormal(0, 0.2, 30))
    assert found(slipped(both, ("survey", 2005, 5), ("cpue", 2005, 5))) == []
    assert found(slipped(both, ("survey", 2005, 5))) == [("survey", 2005, "high")]
    assert found(slipped(both, ("survey", 2005, 5), index={"survey": {"use": False}})) == []


def test_with_effort_a_slip_is_named_once_and_a_busy_year_not_at_all(table, slipped):
    fishery = table.assign(effort=table.catch / table.survey).drop(columns="survey")
    assert found(slipped(fishery, ("catch", 2005, 4), ("effort", 2005, 4))) == []
    assert found(slipped(fishery, ("effort", 2005, 10))) == [("cpue", 2005, "low")]
    stock = slipped(fishery, ("catch", 2005, 10))
    assert found(stock) == [("catch", 2005, "high")]
    assert found(amended(stock, find_suspects(stock)[0])) == []
    part = slipped(fishery, ("catch", 2020, 0.25), ("effort", 2020, 0.25))
    assert found(part) == [("catch", 2020, "part_year")]


def test_closing_zeros_are_doubted_until_they_are_explained(table, slipped):
    zeros = ("survey", 2000, 0), ("survey", 2019, 0), ("survey", 2020, 0)
    assert found(slipped(table, *zeros)) == [("survey", year, "zero") for year in (2019, 2020)]
    assert found(slipped(table, *zeros, index={"survey": {"zeros": "missing"}})) == []
    confirmed = slipped(table, *zeros, table={"confirmed": {"survey": [2019, 2020]}})
    assert found(confirmed) == [] and confirmed.settings.of_index("survey").zeros == "low"


def test_check_names_them_without_a_fit(table, tmp_path, command):
    table.assign(catch=table.catch.mask(table.year == 2001, 1500)).to_csv(tmp_path / "t.csv")
    checked = command("check", tmp_path / "t.csv", "--csv")
    assert checked.returncode == 0 and "Check the catch of 2001 (1,500)" in checked.stderr


def test_confirmed_settles_one_value_and_no_other(table, slipped):
    slips = ("catch", 2005, 10), ("survey", 2005, 10)
    stock = slipped(table, *slips, table={"confirmed": {"catch": [2005]}})
    assert found(stock) == [("survey", 2005, "high")]


@pytest.mark.parametrize(
    ("confirmed", "words"),
    [({"survy": [2005]}, "has catch and survey"), ({"catch": [1905]}, "no value in 1905")],
)
def test_confirming_a_value_that_is_not_there_is_refused(table, slipped, confirmed, words):
    with pytest.raises(InputError, match=words):
        slipped(table, table={"confirmed": confirmed})
