"""The reference tables that are easy to misread, and the real files of other tools."""

import csv

import numpy as np
import pytest

from harvestfit.errors import InputError
from harvestfit.ingest import read_stock


@pytest.fixture(scope="module")
def hard(shared):
    return shared / "cases/files/hard"


def row_of(stock, year):
    at = year - stock.years[0]
    row = {name: values[at] for name, role, values in stock.series if role != "cpue"}
    return row | {
        f"{index.name}_se": index.se[at] for index in stock.indices if index.se is not None
    }


@pytest.mark.parametrize(
    ("name", "year", "row", "timing"),
    [
        ("side-by-side.csv", 2005, {"catch": 3100, "survey": 10.91}, None),
        ("bounds.csv", 2001, {"catch": 1200, "index": 10.91}, None),
        ("counts.csv", 2001, {"catch": 1200, "cpue": 10.91}, None),
        ("error.csv", 2001, {"catch": 1200, "Biomass": 10910}, None),
        ("survey-time.csv", 2003, {"catch": 45, "survey": 9.78}, 0.25),
        ("total-and-parts.csv", 2003, {"catch": 45, "cpue": 9.78}, None),
        ("total-and-parts.csv", 2009, {"catch": 160, "cpue": 5.56}, None),
        ("unit-changes.csv", 2007, {"catch": 2500, "cpue": 6.58}, None),
        ("percent.csv", 2001, {"catch": 1200, "cpue": 10.91, "cpue_se": 0.2}, None),
        ("percent.xlsx", 2001, {"catch": 1200, "cpue": 10.91, "cpue_se": 0.2}, None),
        ("fishers.csv", 2003, {"catch": 45, "effort": 460}, None),
        ("portuguese.csv", 2003, {"catch": 45, "effort": 46}, None),
        ("capture.csv", 2003, {"catch": 45, "effort": 46}, None),
        ("unit-as-header.csv", 2003, {"catch": 45, "effort": 46}, None),
        ("log-cpue.csv", 2003, {"catch": 45, "effort": 46}, None),
        ("spict-columns.txt", 2003, {"catch": 630, "index": 9.78}, 0.5),
        ("long.csv", 1995, {"catch": 40, "cpue": 9.92, "cpue_se": 0.2}, None),
        ("quarterly.csv", 2003, {"catch": 45, "survey": 9.78}, 0.25),
    ],
)
def test_read_unasked(hard, add, notes, name, year, row, timing):
    stock = read_stock(hard / name)
    (index,) = stock.indices
    assert row_of(stock, year) == row and notes(stock)
    assert index.timing == stock.settings.of_index(index.name).timing == timing
    add(hard / name)


@pytest.mark.parametrize(
    ("name", "cause", "row"),
    [
        ("equal-areas.csv", "could be the catch", {"catch": 2400, "cpue": 10.91}),
        ("year-typo.csv", "2103 stands apart", {"catch": 1200, "cpue": 10.91}),
        ("split-thousands.csv", "1,200 cut in two", {"catch": 1200, "effort": 110}),
    ],
)
def test_asked_and_mended(hard, obeying, name, cause, row):
    stock, (error,) = obeying(hard / name)
    assert cause in error and row_of(stock, 2001) == row and stock.years[-1] == 2012


def test_a_total_is_never_added_to_its_parts(hard):
    every = ["Trawl landings", "Line landings", "Total landings"]
    with pytest.raises(InputError, match=r'(?s)twice.*catch = \["Total landings"\]'):
        read_stock(hard / "total-and-parts.csv", {"columns": {"catch": every}})


def test_files_that_go_together(hard, add):
    (stock,) = add(*(hard / "two-files").iterdir())[0].values()
    assert row_of(stock, 2003) == {"catch": 45, "effort": 46}
    assert list(add(hard / "two-species.csv")[0]) == ["hake", "cod"]
    assert list(add(*(hard / "cmsy").iterdir())[0]) == ["DEMO_A", "DEMO_B"]


def test_closing_zeros_are_kept(hard):
    (survey,) = read_stock(hard / "closing-zeros.csv").indices
    assert survey.zero[-4:].all() and survey.zero.sum() == 4 and not survey.seen[-4:].any()


def test_real_spict_file(shared, add, notes):
    stocks, batch = add(shared / "stocks/formats/spict/mako.txt")
    stock = stocks["mako"]
    assert (stock.years[0], stock.years[-1]) == (1990, 2015)
    assert row_of(stock, 1999) == {"catch": 2841.514, "index_2": 28.0554, "index_3": 18.263}
    assert stock.settings.of_index("index_2").timing == 0
    assert "stdevfac" in notes(batch.stocks[0].stock)


def test_real_aspic_files(shared, add):
    albacore, bigeye = add(*sorted((shared / "stocks/formats/aspic").iterdir()))[0].values()
    assert row_of(albacore, 1931) == {"catch": 15600, "cpue": 1.47} and len(albacore.years) == 82
    assert row_of(bigeye, 2008) == {"catch": 69249.26, "cpue": 0.6283474}
    assert np.flatnonzero(~bigeye.indices[0].seen).tolist() == [*range(11), 59]


def test_real_fishstat_export_adds_up_to_its_own_totals(shared, add):
    (path,) = (shared / "stocks/formats/fao").iterdir()
    stocks, batch = add(path, catch_only=True)
    with path.open(encoding="latin-1") as file:
        header, *rows = csv.reader(file)
    totals = next(row for row in rows if row[0].startswith("Totals - Tonnes"))
    assert not batch.failed and "Albacore" in stocks
    assert all(name.endswith(" nei") for name in batch.skipped)
    for year in (1950, 1990, 2019):
        caught = sum(stock.catch[stock.years == year].sum() for stock in stocks.values())
        caught += sum(
            float(r[header.index(f"[{year}]")]) for r in rows[:-3] if r[2] in batch.skipped
        )
        assert caught == pytest.approx(float(totals[header.index(f"[{year}]")]), rel=1e-6)
