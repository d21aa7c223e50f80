"""Stock Synthesis data files: an invented one, and NOAA's for the big skate."""

import numpy as np
import pandas as pd
import pytest

from harvestfit.errors import InputError, Question
from harvestfit.ingest import read_stock

FILE = """#C An invented stock, with two seasons and no line that gives the version
2001
2012
2
3 9
2 1 2 20 1
5
1 -1 1 {trawl} 0 Trawl
1 -1 1 {line} 0 Line # a comment
2 -1 1 1 0 Shrimpers
3 1 1 2 0 Survey
3 1 1 2 0 Larvae
3 2 3 2001 2012 0
-999 1 1 30 0.01
{catches}
2004 1 2 5 0.01
2004 1 3 777 0.01
2004 1 4 777 0.01
2013 1 1 777 0.01
-9999 0 0 0 0
1 1 0 0
2 1 0 0
3 2 -1 0
4 1 -1 0
5 33 0 0
{indices}
-2005 10 4 777 1
2005 11 -4 777 1
2005 7 3 777 1
2005 7 5 777 1
-9999 1 1 1 1
0
0
999
"""


@pytest.fixture
def invented(table):
    def text(trawl=1, line=1):
        catches = table.text(None, "{y} 1 1 10 0.01\n{y} 2 1 {c} 0.01")
        indices = table.text(None, "{y} 4 4 {s} 0.5\n{y} 5 1 {e} 0.3")
        return FILE.format(trawl=trawl, line=line, catches=catches, indices=indices)

    return text


@pytest.fixture
def skate(shared):
    return shared / "stocks/formats/ss3/big-skate.data.ss_new"


def test_catches_are_added_over_seasons_and_real_fleets(table, invented, save, add):
    stock = add(save(invented(), "data.ss"))[0]["data"]
    expected = np.add(table.catch, 10) + 5 * (stock.years == 2004)
    assert stock.catch == pytest.approx(expected) and stock.settings.unit == "tonnes"
    assert stock.settings.caveats == ("no_discards", "fished_before")


def test_only_indices_of_abundance_are_kept_with_their_errors_and_times(
    table, invented, read, notes
):
    stock = read(invented())
    trawl, survey = stock.indices
    assert (trawl.name, trawl.timing, trawl.se[0]) == ("Trawl", 0.625, 0.3)
    assert (survey.name, survey.timing, tuple(survey.values)) == ("Survey", 0.25, table.survey)
    assert survey.se == pytest.approx(0.5 / survey.values)
    assert all(f"Left out {name}" in notes(stock) for name in ("Shrimpers", "Larvae"))


def test_numbers_are_never_passed_off_as_tonnes(table, invented, read):
    counted = read(invented(trawl=2, line=2)).settings
    assert counted.unit == "thousands" and "in_numbers" in counted.caveats
    with pytest.raises(Question, match="Line is in numbers") as asked:
        read(invented(line=2))
    weighed = read(invented(line=2), asked.value.choices[1].applied_to({}))
    assert weighed.catch == pytest.approx(np.add(table.catch, 10))
    assert "fleets_left_out" in weighed.settings.caveats
    with pytest.raises(Question):
        read(invented(line=2), {"columns": {"catch": ["catch Trawl", "catch Line"]}})


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("#V3.24f\n2001\n2012\n1\n12\n", "line 1: .*older than version 3.30"),
        ("2001\n2012\n1\n12\n1\n2\n1\n1\nA%B%C\n", "line 9: .*older than version 3.30"),
        ("1\n120\n1\n3\n2 1 2 20 1\n", "line 4: .*3 months"),
        ("#V3.30.21\ndata.ss\ncontrol.ss\n", "line 2: .*data.ss"),
    ],
)
def test_other_files_of_stock_synthesis_are_refused(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_the_big_skate(shared, skate, add):
    stock = add(skate, name="skate")[0]["skate"]
    assert stock.catch[np.isin(stock.years, [2000, 2017])] == pytest.approx([361.0, 277.6])
    assert "Discards are not in this catch" in stock.settings.caveats_in("en")[0]
    theirs = pd.read_csv(shared / "stocks/synthesis/tables.csv").query("stock == 'big-skate'")
    theirs = theirs.set_index("year").reindex(stock.years)
    assert [stock.settings.of_index(index.name).timing for index in stock.indices] == [0.5, 0.5]
    for number, index in enumerate(stock.indices, 1):
        np.testing.assert_allclose(index.values, theirs[f"index_{number}"], rtol=1e-4)
        np.testing.assert_allclose(index.se, theirs[f"index_{number}_se"], rtol=1e-4)


@pytest.mark.parametrize("lines", [14, 31, 200, 480, 505, 900])
def test_a_copy_that_is_cut_short_is_refused_at_its_last_line(skate, save, lines):
    text = "\n".join(skate.read_text(encoding="utf-8").split("\n")[:lines])
    with pytest.raises(InputError, match=f"line {lines}: .*cut short"):
        read_stock(save(text[:-2], "cut.ss"))
