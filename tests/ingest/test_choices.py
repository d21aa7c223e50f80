"""Every reference file gives its table or a question, and each choice gives the table it says."""

import re
import tomllib

import numpy as np
import pytest

from harvestfit.errors import Question
from harvestfit.ingest.preview import preview
from harvestfit.settings.layers import laid_over

T = {"catch": {2001: 100.5, 2012: 140}}
NAN = float("nan")
# What each file gives: some values of every series. A list has a table for each choice in turn.
EXPECTED = {
    "hard/equal-areas.csv": [
        {"catch": {2001: catch}, "cpue": {2001: 10.91}} for catch in (2400, 1200, 1200)
    ],
    "hard/split-thousands.csv": [
        {"catch": {2001: 1200}, "effort": {2001: 110}, "cpue": {}},
        {"catch": {2001: 1}, "effort": {2001: 200}, "cpue": {}, "survey": {2001: 110}},
    ],
    "hard/year-typo.csv": [
        {"catch": {2001: 1200, 2103: None}, "cpue": {}},
        {"catch": {2103: NAN}, "cpue": {}},
    ],
    "refused/ambiguous-mark.csv": [
        {"catch": {2001: catch}, "effort": {}, "cpue": {}} for catch in (1101, 1.101)
    ],
    "more/by-fleet": T | {"survey": {2001: 10.05}},
    "more/confidential.csv": T | {"effort": {2012: 26}, "cpue": {}},
    "more/cv-percent.csv": T | {"biomass": {2001: 2010}, "biomass_se": {2001: 0.12}},
    "more/discards-sheet.xlsx": [{"catch": {1981: c}, "survey": {}} for c in (38.7, 25.8)],
    "more/fleet-missing": [
        {"catch": {1981: 25.8, 1999: catch}, "survey": {}} for catch in (87.82, 15.02, None)
    ],
    "more/gear-change": [
        T
        | {"index": {2007: NAN, 2012: 13.5}, "index_se": {2012: 0.2}}
        | {"index_to_2007": {2001: 10.05, 2008: NAN}, "index_to_2007_se": {2001: 0.2}},
        T | {"index": {2001: 10.05, 2012: 13.5}, "index_se": {}},
    ],
    "more/index-unit-change": [
        T | {"index": {2007: NAN, 2012: 11.9}, "index_to_2007": {2001: 10.05, 2008: NAN}},
        T | {"index": {2001: 10.05, 2012: 11.9}},
    ],
    "more/new-vessel.csv": [
        {"catch": {}, "survey": {1996: NAN, 1997: 76.2174}, "survey_to_1996": {1996: 25.1088}},
        {"catch": {}, "survey": {1996: 25.1088, 1997: 76.2174}},
    ],
    "more/numbered-fleets.csv": T | {"cpue 1": {2001: 10.05}},
    "more/part-year.csv": {"catch": {2020: 77.9, 2021: 300}, "survey": {2021: 49}},
    "more/placeholder.csv": [
        T | {"survey": {2005: NAN, 2006: 5161}, "survey_se": {2005: NAN, 2006: 0.2}},
        Question,
    ],
    "more/portuguese-1252.csv": T | {"effort": {2001: 10}, "cpue": {}},
    "more/rival-catches": [
        {"catch": {2001: catch}, "Longline": {2001: 10.05}}
        for catch in (100.5, 190.9, 261.3, 552.7)
    ],
    "more/row-number.csv": T | {"cpue": {2001: 10.05}},
    "more/species-columns": [
        T | {"effort": {2001: 10}, "cpue": {}},
        {"catch": {2001: 70}, "effort": {2001: 26}, "cpue": {}},
        {"catch": {2001: 170.5}, "cpue sardinella aurita": {2001: 10.05}}
        | {"cpue scomber colias": {2001: 70 / 26}},
    ],
    "more/species-in-both": T | {"index": {2001: 10.05, 2012: 5.4}},
    "more/area-sheets.xlsx": T | {"effort": {2001: 10}, "cpue": {}},
    "more/subtotal.csv": [{"catch": {2001: c}, "survey": {}} for c in (100.5, 60.3, 40.2)],
    "more/tabs-and-spaces.txt": T | {"index": {2001: 10.05, 2012: 5.4}},
    "more/twice.csv": {"catch": {}, "survey south": {1981: 92.4731}},
    "more/vast-index": T | {"Estimate": {2001: 10_050_000}, "Estimate_se": {2001: 0.12}},
    "more/with-lengths": T | {"effort": {2001: 10}, "cpue": {}},
}
# The tests of each tool's format check the tables that its choices give.
OF_OTHER_TOOLS = re.compile("fao-|farmed|ices-sag|species-groups|spict|yearly-then|cmsy")


def first_stock(case, settings=None):
    """Return the first stock of a file or a folder, or the error that stops it."""
    shown = preview(sorted(case.iterdir()) if case.is_dir() else [case], settings or {})
    return shown.error or shown.stocks[0].error or shown.stocks[0].stock


def check(stock, expected):
    series = {name: values for name, _, values in stock.series}
    series |= {f"{index.name}_se": index.se for index in stock.indices if index.se is not None}
    assert series.keys() == expected.keys()
    for name, by_year in expected.items():
        for year, value in by_year.items():
            found = series[name][stock.years == year]
            np.testing.assert_allclose(found, [] if value is None else [value], rtol=1e-9)


def typed_in(choice):
    """Return the settings that a user gets by copying what the terminal says."""
    settings = {}
    for pair, section in re.findall(r"set (.*?) under (\[\S*\])", choice.render("en", "t.toml")):
        settings = laid_over(settings, tomllib.loads(f"{section}\n{pair}"))
    return settings


@pytest.mark.parametrize("name", EXPECTED)
def test_the_table_or_that_of_each_choice(shared, name):
    case, expected = shared / "cases/files" / name, EXPECTED[name]
    outcome = first_stock(case)
    if isinstance(expected, dict):
        return check(outcome, expected)
    choices = [choice for choice in outcome.choices if not choice.is_mend]
    for choice, table in zip(choices, expected, strict=True):
        assert typed_in(choice) == choice.applied_to({})
        answered = first_stock(case, choice.applied_to({}))
        if table is Question:  # The answer leaves another doubt, which is asked in its turn.
            assert answered.cause.key != outcome.cause.key
        else:
            check(answered, table)


def test_no_other_file_asks_and_every_question_has_both_languages(shared):
    files = shared / "cases/files"
    cases = [*files.glob("*.csv"), files / "jabba"]
    cases += [
        case for kind in ("same", "refused", "hard", "more") for case in (files / kind).iterdir()
    ]
    asked = {}
    for case in cases:
        if isinstance(outcome := first_stock(case), Question):
            asked[case.relative_to(files).as_posix()] = outcome
            for choice in outcome.choices:
                assert choice.label.render("es") != choice.label.render("en")
                if not choice.is_mend and not choice.typed:
                    again = first_stock(case, choice.applied_to({}))
                    assert getattr(again, "cause", None) != outcome.cause
            assert (
                outcome.stated("es") != outcome.stated("en") and "under [" not in outcome.stated()
            )
    ours = {name for name in asked if not OF_OTHER_TOOLS.search(name)}
    assert ours == {name for name, tables in EXPECTED.items() if isinstance(tables, list)}


def test_the_stocks_of_sheets_and_of_species(shared, add):
    more = shared / "cases/files/more"
    sheets, _ = add(more / "area-sheets.xlsx")
    assert {name: stock.catch[0] for name, stock in sheets.items()} == {
        "Area 1": 100.5,
        "Area 2": 50.25,
    }
    species, _ = add(*(more / "species-in-both").iterdir())
    assert {name: s.indices[0].values[0] for name, s in species.items()} == {
        "Cod": 10.05,
        "Skate": 31.15,
    }


@pytest.mark.slow
def test_under_three_percent_of_real_tables_raise_a_question(shared, tmp_path):
    import pandas as pd

    outcomes = preview([shared / "stocks/eu/catch.csv", shared / "stocks/eu/id.csv"]).stocks
    for folder in ("assessed", "synthesis"):
        table = pd.read_csv(shared / "stocks" / folder / "tables.csv")
        table.filter(regex="^(?!assessed)").to_csv(tmp_path / "t.csv", index=False)
        outcomes += preview([tmp_path / "t.csv"]).stocks
    refused = [each.error for each in outcomes if each.error]
    assert len(outcomes) == 342 and len(refused) < 0.03 * len(outcomes)
    assert all(isinstance(error, Question) for error in refused)
