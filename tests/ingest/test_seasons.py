"""Tables that are finer than years, covariates, zeros, and stocks with catches alone."""

import numpy as np
import pytest

from harvestfit.errors import InputError
from harvestfit.ingest import read_stock, tidy_csv

NINO = [0.5, -1.2, 2.1, 0.3, -0.4, 0.9, -0.8, 0.1, 1.4, -1.0, 0.2, 0.6]


def quarters(table, header, stamp, names=(1, 2, 3, 4), without=()):
    """Spread catch and effort over four parts of each year, with the survey in the second."""
    rows = [
        f"{stamp.format(y=y, p=name)},{c / 4},{e / 4},{s if part == 1 else ''}"
        for y, c, e, s in zip(table.years, table.catch, table.effort, table.survey, strict=True)
        for part, name in enumerate(names)
        if (y, part) not in without
    ]
    return "\n".join([f"{header},catch,effort,survey", *rows])


@pytest.mark.parametrize(
    ("header", "stamp", "names", "timing"),
    [
        ("year,quarter", "{y},{p}", (1, 2, 3, 4), 0.375),
        ("Trimestre,Año", "{p},{y}", ("I", "II", "III", "IV"), 0.375),
        ("Quarter", "{y}Q{p}", (1, 2, 3, 4), 0.375),
        ("time", "{y}.{p}", (0, 25, 5, 75), 0.25),
        ("date", "{y}-{p:02}-01", (1, 4, 7, 10), 0.25),
        ("date", "01/{p:02}/{y}", (1, 4, 7, 10), 0.25),
        ("Month", "{y}-{p:02}", (2, 5, 8, 11), 0.375),
        ("année,mois", "{y},{p}", ("février", "mai", "août", "novembre"), 0.375),
        ("year,season", "{y},{p}", ("summer", "autumn", "winter", "spring"), None),
    ],
)
def test_parts_of_years_add_up(table, read, notes, header, stamp, names, timing):
    stock = read(quarters(table, header, stamp, names))
    assert (tuple(stock.catch), tuple(stock.effort)) == (table.catch, table.effort)
    assert tuple(stock.indices[1].values) == table.survey and stock.indices[1].timing == timing
    assert "added up by year" in notes(stock)


def test_a_year_in_progress_gives_its_survey_but_no_catch(table, read, notes):
    text = quarters(table, "year,quarter", "{y},{p}", without=[(2012, 2), (2012, 3)])
    stock = read(text)
    assert np.isnan(stock.catch[-1]) and stock.indices[1].values[-1] == table.survey[-1]
    assert "only a part of the year" in notes(stock) and "advice_year = 2012" in notes(stock)
    assert read(text, {"risk": {"advice_year": 2012}}).advice_year == 2012


def test_a_missing_quarter_needs_the_setting(table, read, refusal):
    text = quarters(table, "year,quarter", "{y},{p}", without=[(2004, 2)])
    assert "a part of 2004" in refusal(text)
    assert read(text, {"table": {"missing_catch": "zero"}}).catch[3] == 225
    filled = read(text, {"table": {"missing_catch": "interpolate"}})
    assert filled.catch[3] == 225 + (220 + 340.25) / 8 and not filled.indices[0].seen[3]


def test_two_surveys_a_year_are_two_indices(table, save, add):
    text = table.text("year,month,catch,survey,cv", "{y},3,{c},{s},0.1\n{y},10,5,{e},0.3")
    stock = add(save(text))[0]["t"]
    read = [
        (i.name, i.values[0], i.se[0], stock.settings.of_index(i.name).timing)
        for i in stock.indices
    ]
    assert read == [("survey_1", 5, 0.1, 0.208), ("survey_2", 10, 0.3, 0.792)]


def test_a_year_without_the_poor_season_does_not_look_good(table, read):
    rows = "{y},1,{c},8\n{y},2,{c},2"
    stock = read(table.text("year,semester,catch,cpue", rows, y2004="2004,1,9,8\n2004,2,9,"))
    np.testing.assert_allclose(stock.indices[0].values, 5)


def test_seasonal_boats_and_days_are_multiplied_before_they_are_added(table, read):
    stock = read(table.text("año,temporada,captura,barcos,días", "{y},1,{c},2,10\n{y},2,5,3,{e}"))
    assert stock.effort[0] == 2 * 10 + 3 * 10


def test_a_covariate_keeps_the_years_that_its_lag_reaches(table, wide, save, add):
    text = wide({"survey": table.survey, "Niño": NINO}).read_text(encoding="utf-8")
    path = save(text + "1999,,,3\n2000,,,-2\n2013,,,1.5\n")
    settings = {"covariate": {"nino": {"lag": 1, "future": [2.0, 0.5]}}}
    stock = read_stock(path, settings)
    assert tuple(stock.years) == table.years and stock.covariates["nino"].tolist() == NINO
    assert stock.covariates_outside == {"nino": {2000: -2, 2013: 1.5}}
    assert stock.covariate_in("nino", stock.years - 1).tolist() == [-2, *NINO[:-1]]
    assert stock.until(2005).covariates_outside == {"nino": {2000: -2}}
    again = read_stock(save(tidy_csv(stock), "tidy.csv"), settings)
    assert tidy_csv(again) == tidy_csv(stock)
    assert add(path, settings=save("[covariate.nino]", "s.toml"))[0]["t"].covariates


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("", "add the section [covariate.nino]"),
        ("[covariate.nina]", 'line 1: [covariate.nina]: the table has no column "nina"'),
        ("[covariate.nino]\nlags = 1", 'mean "lag"'),
        ("[covariate.nino]\nlag = -1", "line 2"),
        ("[covariate.nino]\nlag = 9", "at least 5"),
        ("[covariate]\nlag = 1", "[covariate.NAME]"),
        ('[covariate.nino]\n[columns]\nignore = ["nino"]', "named twice"),
    ],
)
def test_a_covariate_that_cannot_work(table, wide, refusal, settings, words):
    assert words in refusal(wide({"survey": table.survey, "nino": NINO}).read_text(), settings)


def test_closing_zeros_read_back(table, wide, save):
    stock = read_stock(wide({"survey": [*table.survey[:10], 0, 0]}))
    again = read_stock(save(tidy_csv(stock)))
    assert again.indices[0].zero.tolist() == [False] * 10 + [True] * 2


def test_catches_alone(table, wide, notes, save):
    stock = read_stock(wide({}))
    assert stock.indices == () and "little better than a guess" in notes(stock)
    assert tuple(read_stock(save(tidy_csv(stock))).catch) == table.catch


def test_an_unrecognised_index_is_asked_about(table, wide, obeying):
    stock, (error,) = obeying(wide({"Longline": table.survey}))
    assert stock.indices[0].name == "Longline" and "assess the catch alone" in error
    for columns in ({"Longline": [f"{s} kg" for s in table.survey]}, {"log cpue": NINO}):
        with pytest.raises(InputError, match="catch alone"):
            read_stock(wide(columns))


def test_add_skips_catches_alone_among_many_unless_asked(table, save, add):
    text = table.text("stock,year,catch,cpue", "a,{y},{c},{s}\nb,{y},{c},\nc,{y},{c},")
    path = save(text.replace("c,2001,100.5,", "c,2001,100.5,3"))
    stocks, batch = add(path)
    assert list(stocks) == ["a"] and "--catch-only" in batch.skipped["b"]
    assert list(add(path, only=["a", "b"], force=True)[0]) == ["a", "b"]
    stocks, _ = add(path, catch_only=True, force=True)
    assert [len(stock.indices) for stock in stocks.values()] == [1, 0, 0]


def test_a_year_s_total_among_its_months_is_skipped(table, read):
    rows = "{y},1,{c},{e}\n{y},2,0,0\n{y},Total,{c},{e}"
    table.check(read(table.text("year,month,catch,effort", rows)))


@pytest.mark.parametrize(
    ("header", "stamp"), [("Año,Temporada", "{y},{y}-"), ("Temporada", "{y}-")]
)
def test_two_numbered_seasons_are_halves(table, read, header, stamp):
    rows = f"{stamp}I,{{c}},\n{stamp}II,0,{{s}}"
    stock = read(table.text(f"{header},Desembarque,Biomasa", rows))
    assert tuple(stock.catch) == table.catch and stock.indices[0].timing == 0.75
