"""What the numbers mean: gaps, zeros, roles, and what is refused."""

import numpy as np
import pytest

from harvestfit.ingest import read_stock, tidy_csv

SURVEY = ("year,catch,survey", "{y},{c},{s}")


@pytest.mark.parametrize("mark", ["NA", "-999", "s/d", "#N/A", "-", "", "n.d.", "NaN", "-999.0"])
def test_missing_marks_are_never_zero(table, read, mark):
    (survey,) = read(table.text(*SURVEY, y2004=f"2004,300,{mark}")).indices
    assert np.isnan(survey.values[3]) and survey.seen.sum() == 11


@pytest.mark.parametrize(("catch", "note"), [(0, "No effort and no catch"), (300, "catch counts")])
def test_no_effort_gives_no_cpue(table, read, notes, catch, note):
    stock = read(table.text(y2004=f"2004,{catch},0"))
    assert stock.catch[3] == catch and np.isnan(stock.indices[0].values[3])
    assert note in notes(stock)


def test_a_zero_index_is_missing_with_a_note(table, read, notes):
    stock = read(table.text(*SURVEY, y2004="2004,300,0"))
    assert not stock.indices[0].seen[3]
    assert "zero in 2004. A log model cannot use" in notes(stock)


@pytest.mark.parametrize("line", ["2004,,41", None])
def test_a_gap_in_the_catch_needs_the_setting(table, read, refusal, notes, line):
    text = table.text(y2004=line)
    assert "2004" in refusal(text) and 'missing_catch = "interpolate"' in refusal(text)
    stock = read(text, '[table]\nmissing_catch = "interpolate"')
    assert stock.catch[3] == (220 + 340.25) / 2 and not stock.indices[0].seen[3]
    assert "2004 was interpolated" in notes(stock)
    assert read(text, '[table]\nmissing_catch = "zero"').catch[3] == 0


def test_a_last_survey_takes_the_interim_catch(table, read, notes):
    stock = read(table.text(*SURVEY) + "2013,,2.5\n2014,,\n")
    assert stock.years[-1] == 2013 and stock.indices[0].values[-1] == 2.5
    assert np.isnan(stock.catch[-1]) and stock.removals[-1] == 140
    assert "interim catch of 140" in notes(stock)


def test_an_early_index_is_left_out_and_nothing_shifts(table, read, notes):
    stock = read(table.text(*SURVEY) + "1999,,9.5\n2000,NA,8.5\n")
    assert stock.years[0] == 2001 and tuple(stock.indices[0].values) == table.survey
    assert "1999–2000, before the first catch" in notes(stock)


def test_year_limits_hide_faults_outside_them(table, read):
    text = table.text(y2001="2001,unknown,10", y2012="2012,-4,26")
    stock = read(text, {"table": {"first_year": 2002, "last_year": 2011}})
    assert tuple(stock.catch) == table.catch[1:-1]


@pytest.mark.parametrize("title", ["price", "Temperature", "Price index", "Catch value", "foo"])
def test_other_numbers_are_never_fitted(table, read, refusal, title):
    text = table.text(f"year,catch,effort,{title}", "{y},{c},{e},{s}")
    assert f'ignore = ["{title}"] under [columns]' in refusal(text)
    table.check(read(text, f'[columns]\nignore = ["{title}"]'))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("2003,300,41", ["row 5", "2003 is repeated", "row 4"]),
        ("2004,about 300,41", ["row 5", '"catch"', '"about 300" is not a number']),
        ("2004,-300,41", ["row 5", "negative"]),
        ("2004,inf,41", ["row 5", "not a number"]),
        ("2004,1e999,41", ["row 5", "not a number"]),
        ("2004,1e200,41", ["row 5", "outside the limits"]),
        ("2004,nan,41", ["missing for 2004"]),
        ("20O4,300,41", ["row 5", "not a year"]),
        (",300,41", ["row 5", "no year"]),
        ("2004,1,300,41", ["row 5", "more values"]),
        ('2004,"300,41', ["row 5", "quote"]),
        ('2004,"300,5",41', ["row 5", "different decimal marks"]),
        ("year,survey,cpue", ["row 5", "second table"]),
    ],
)
def test_a_bad_row_is_named(table, refusal, line, words):
    error = refusal(table.text(y2004=line))
    assert all(word in error for word in ["t.csv", *words]), error


def test_a_stray_comma_cannot_hide_in_an_empty_last_column(table, refusal):
    text = table.text("year,catch,effort,survey", "{y},{c},{e},", y2004="2004,1,300,41,")
    assert "row 5" in refusal(text)


@pytest.mark.parametrize(
    ("header", "row", "words"),
    [
        ("year,catch,survey", "{y},{c},0", "too few years have an index: 0"),
        ("year,effort", "{y},{e}", "no catch column"),
        ("catch,effort", "{c},{e}", "no header says year"),
        ("jaar,catch,effort", "{y},{c},{e}", 'year = "jaar"'),
        ("year,catch,survey", "{y},0,{s}", "0 in every year"),
        ("year,catch,survey,survey_se", "{y},{c},{s},15", "log scale"),
        ("year,catch,survey,survey_se", "{y},{c},{s},-0.2", "negative"),
        ("year,catch,survey,survey", "{y},{c},{s},{e}", "two columns"),
        ("year,landings,discards,survey", "{y},{c},{e},{s}", 'catch = ["landings", "discards"]'),
        ("year,catch,effort,effort", "{y},{c},{e},{s}", "a header of its own"),
        ("year,catch,catch,survey", "{y},{c},{e},{s}", "a header of its own"),
        ("year,catch,hooks,trips", "{y},{c},{e},{s}", 'effort = ["hooks"]'),
        ("year,catch,effort,cpue", "{y},{c},{e},{s}", "not catch ÷ effort"),
    ],
)
def test_a_bad_table_is_explained(table, refusal, header, row, words):
    assert words in refusal(table.text(header, row))


def test_too_few_years(table, read, refusal):
    lines = table.text().splitlines()
    assert "too few years have an index: 4" in refusal("\n".join(lines[:5]))
    assert read("\n".join(lines[:6])).index_years == 5


def test_boats_and_days_are_multiplied(table, read):
    stock = read(table.text("year,boats,days,catch", "{y},2,{e},{c}"))
    assert tuple(stock.season) == table.effort and tuple(stock.effort / 2) == table.effort


def test_several_catches(table, read):
    text = table.text("year,landings,discards,survey", "{y},{c},10,{s}")
    assert read(text, {"columns": {"catch": ["landings", "discards"]}}).catch[0] == 110.5
    assert read(text, {"columns": {"catch": "landings"}}).catch[0] == 100.5
    rows = [f"{y},{c},10,{c + 10},{e}" for y, c, e in table.rows()]
    assert read("\n".join(["year,landings,discards,catch,effort", *rows])).catch[0] == 110.5


def test_a_rounded_cpue_is_not_counted_twice(table, read):
    rows = [f"{y},{c},{e},{1000 * c / e:.0f}" for y, c, e in table.rows()]
    table.check(read("\n".join(["year,catch,effort,CPUE (kg per day)", *rows])))


@pytest.mark.parametrize(
    ("columns", "names"),
    [
        ({"ignore": ["effort"]}, ["cpue"]),
        ({"ignore": ["cpue"]}, ["cpue"]),
        ({"indices": ["cpue"]}, ["cpue", "cpue_2"]),
    ],
)
def test_each_way_out_of_a_cpue_that_differs(table, read, columns, names):
    text = table.text("year,catch,effort,Nominal CPUE", "{y},{c},{e},{s}")
    assert [index.name for index in read(text, {"columns": columns}).indices] == names


@pytest.mark.parametrize(
    ("title", "value", "settings"),
    [
        ("Survey CV", 0.2, {}),
        ("se", 0.2, {}),
        ("CV (%)", 20, {}),
        ("spread", 0.2, {"columns": {"se": {"survey": "spread"}}}),
    ],
)
def test_standard_errors(table, read, title, value, settings):
    text = table.text(f"year,catch,survey,{title}", f"{{y}},{{c}},{{s}},{value}")
    assert read(text, settings).indices[0].se.tolist() == [0.2] * 12


@pytest.mark.parametrize(
    "title",
    ["Longline", "=SUM(A1)", "a, b", "price", "Landings", "Time", "x_se", "SE", "ñ (a)", "7"],
)
def test_the_tidy_table_reads_back(table, read, save, title):
    text = table.text(f'year,catch,effort,"{title}"', "{y},{c},{e},{s}", y2003="2003,220,0,")
    stock = read(text, {"columns": {"indices": [title]}})
    tidy = tidy_csv(stock)
    again = read_stock(save(tidy, "tidy.csv"))
    assert tidy_csv(again) == tidy and ",=" not in tidy
    assert [(i.name, i.se) for i in again.indices] == [(i.name, None) for i in stock.indices]
