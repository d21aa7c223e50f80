"""The layouts of SPiCT, ASPIC, FishStatJ, RAM Legacy, CMSY and ICES, on invented data."""

import numpy as np
import pytest

from harvestfit.errors import InputError, Question
from harvestfit.ingest import read_stock

ASPIC_7 = """ASPIC-V7
# An invented stock
"Title"
FIT 102 0
FOX YLD MLE
12 {count}
0 30000
1d-8 3d-8 1d-4
8 6 24
1234
B1K 0.8 1 0.1 2 penalty 0
MSY 200 1 10 900
Fmsy 0.2 1 0.01 1
q 0.01 1 1 0.001 1
DATA
"""


def test_spict_rows_of_years_and_quarters(table, read, notes):
    quarters = "\n".join(f"{2004 + n / 4},{2004.25 + n / 4},1,75,1" for n in range(4))
    text = table.text(None, "{y},{y}.99,1,{c},1", y2004=quarters)
    text += table.text(
        None, "{y}.5,{y}.9,2,{s},0.2\n{y},{y}.99,999,{e},1", y2001="2001,2001,2,-1,1"
    )
    text = (
        "time_start,time_end,fleet,obs,stdevfac\n## 2000,2001,1,9,1\n" + text + "2013,2013.5,1,7,1"
    )
    stock = read(text)
    assert tuple(stock.catch) == table.catch and tuple(stock.effort[1:]) == table.effort[1:]
    assert stock.indices[1].timing == 0.7 and not stock.indices[1].seen[0]
    assert "do not cover 2013 in full" in notes(stock)
    assert read(text, {"columns": {"se": {"index_2": "stdevfac index_2"}}}).indices[1].se[1] == 0.2


def test_spict_columns_each_go_by_their_own_times(table, read):
    rows = [
        f"{y} {c} {y}.25 {e} {f'{y + 3}.75 {e}' if y < 2008 else 'NA NA'}"
        for y, c, e in table.rows()
    ]
    first, second = read("\n".join(["timeC obsC timeI1 obsI1 timeI2 obsI2", *rows])).indices
    assert (first.timing, second.timing, first.values[0], second.values[3]) == (0.25, 0.75, 10, 10)


def test_aspic_7_with_fleets_and_a_survey(table, save, add):
    text = ASPIC_7.format(count=3) + table.text('"Trawl"\nCE', "{y} {e} {c} 0.1")
    text += table.text('"Line"\nCC', "{y} {s} 1.0d1 0.3", y2001="2001 -1 10 -1")
    text += table.text('"Acoustic"\n"B2"', "{y}, {s}, 0.2")
    stock = add(save(text, "t.a7inp"))[0]["t"]
    indices, settings = {index.name: index for index in stock.indices}, stock.settings
    np.testing.assert_allclose(stock.catch, np.add(table.catch, 10))
    assert indices["cpue trawl"].values[0] == 10.05 and indices["Line"].se[1] == 0.3
    assert not indices["Line"].seen[0] and settings.model.growth == "fox"
    assert settings.of_index("Acoustic").timing == 1 and settings.of_index("Acoustic").absolute


@pytest.mark.parametrize(("count", "words"), [(1, "the 12 lines"), (2, "missing line")])
def test_an_aspic_file_that_is_cut_short(table, refusal, count, words):
    series = table.text('"All"\nCC', "{y} {s} {c}", y2012=None)
    assert words in refusal(ASPIC_7.format(count=count) + series)


def test_fishstat_with_flags_in_the_cells(save, add, notes):
    text = (
        "Country (Country),Species (ASFIS species),Fishing area (FAO major fishing area),"
        "Measure (Measure),2001,2002,2003,2004,2005,2006\n"
        "Peru,Hake,Pacific,Quantity (tonnes),...,10,20 F,-,0 0,5\n"
        "Chile,Hake,Pacific,Quantity (tonnes),...,1,2,3,...,4\n"
        "Chile,Hake,Pacific,Quantity (number),9,9,9,9,9,9\n"
        "Chile,Cod,Pacific,Quantity (tonnes),1,1,2,3,4,4\n"
    )
    stocks, batch = add(save(text), only=["Hake"])
    hake = stocks["Hake"]
    assert (hake.years[0], hake.catch.tolist(), hake.settings.unit) == (
        2002,
        [11, 22, 3, 0, 9],
        "tonnes",
    )
    assert all(words in notes(batch.stocks[0].stock) for words in ("of 2003 are FAO's", "In 2005"))


def test_ram_ids_are_taken_apart(table, read):
    series = {
        "TC-E03": "{e}",
        "TL-1-MT": "{c}",
        "CPUEstand-1": "{s}",
        "CPUEraw-1": "{c}",
        "CPUEstand-2": "{e}",
        "survB-10-MT": "{e}",
        "survB-2-MT": "{s}",
    }
    rows = "\n".join(f"A,{tsid},{{y}},{value}" for tsid, value in series.items())
    stock = read(table.text("stockid,tsid,tsyear,tsvalue", rows))
    assert tuple(stock.catch) == table.catch and stock.settings.unit == "tonnes"
    names = ["CPUEstand-1", "CPUEstand-2", "survB-2-MT", "survB-10-MT"]
    assert [index.name for index in stock.indices] == names
    with pytest.raises(InputError, match=r'catch = \["TL-1-MT", "TL-2-MT"\]'):
        read(table.text("stockid,tsid,tsyear,tsvalue", rows + "\nA,TL-2-MT,{y},5"))


def test_cmsy_priors_warnings_and_later_rows(table, save, add, notes, tmp_path):
    entry = (
        "Stock,StartYear,EndYear,Resilience,int.yr,intb.low,intb.hi,endb.low,endb.hi,btype,"
        "force.cmsy\na,2001,2012,Low,2005,0.1,0.3,0.2,0.6,CPUE,T\n"
    )
    catch = save(table.text("Stock,yr,ct,bt", "a,{y},{c},{s}") + "a,2013,NA,NA\n")
    stocks, batch = add(catch, save(entry, "id.csv"))
    priors = [(prior.year, prior.range) for prior in stocks["a"].settings.priors.depletion]
    assert priors == [(2005, (0.1, 0.3)), (2012, (0.2, 0.6))]
    assert all(prior.flat for prior in stocks["a"].settings.priors.depletion)
    assert stocks["a"].settings.caveats == ("doubted_index",)
    assert "Warning: force.cmsy" in notes(batch.stocks[0].stock)
    written = tmp_path / "data/a.csv"
    written.write_text(written.read_text().replace("2013,,", "2013,99,2"))
    assert read_stock(written).last_catch == 99


SAG = "FishStock,AssessmentYear,Year,StockSize,StockSizeDescription,Landings,Catches,Discards"


def test_a_spict_catch_of_zero_is_missing(shared):
    with pytest.raises(Question, match="2006") as asked:
        read_stock(path := shared / "cases/files/more/spict-zero.txt")
    answers = [choice.applied_to({}) for choice in asked.value.choices if not choice.is_mend]
    assert {read_stock(path, each).catch[5] for each in answers} == {(340.25 + 280) / 2, 0}


def test_spict_years_and_then_quarters(shared, table):
    stock = read_stock(shared / "cases/files/more/yearly-then-quarterly.txt")
    assert tuple(stock.catch) == table.catch


def test_fishstat_leaves_out_farms_and_groups_and_parts_the_oceans(shared, add, notes):
    more = shared / "cases/files/more"
    (farmed,) = add(more / "farmed.csv", name="farmed")[1].stocks
    assert farmed.stock.catch[0] == 100.5 and "aquaculture" in notes(farmed.stock)
    stocks, batch = add(more / "species-groups.csv", catch_only=True)
    assert list(stocks) == ["Example bream"] and "group" in str(batch.skipped["Marine fishes nei"])
    (group,) = add(more / "species-groups.csv", only=["Marine fishes nei"])[0].values()
    assert group.settings.caveats == ("species_group",)
    oceans = add(more / "fao-two-oceans.csv", catch_only=True)[0]
    assert {name: stock.catch[0] for name, stock in oceans.items()} == {
        "Invented tuna (Atlantic)": 100,
        "Invented tuna (Pacific)": 900,
    }


@pytest.mark.parametrize(
    ("entry", "row"),
    [
        ("a,2002,Low,,,,tbc,CPUE,", ""),
        ("a,2002,Low,tbc,,,,CPUE,", ""),
        ("a,2002,Low,,tbc,0.4,,CPUE,", ""),
        ("a,2002,Low,,,,,CPUE,old, and revised", ""),
        ("a,2002,Low,,,,,CPUE,", "a,2001,tbc,tbc,"),
        ("a,2002,Low,,,,,CPUE,", "a,2001,1,1,tbc"),
        ("a,2002,Low,,,,,CPUE,", "a,2001,1,1,,tbc"),
    ],
)
def test_a_stray_word_in_a_cell_that_cmsy_does_not_use(table, save, add, entry, row):
    catch = save(table.text("Stock,yr,ct,bt,", "a,{y},{c},{s},", y2001=row or None))
    header = "Stock,StartYear,Resilience,int.yr,intb.low,intb.hi,Blim,btype,Comment"
    stocks, _ = add(catch, save(f"{header}\n{entry}\n", "id.csv"))
    assert tuple(stocks["a"].catch) == table.catch[1:]


def test_cmsy_cells_that_a_comma_has_shifted_are_refused(table, save, add):
    catch = save(table.text("Stock,yr,ct,bt", "a,{y},{c},{s}"))
    with pytest.raises(InputError, match="row 2: there are more cells"):
        add(catch, save("Stock,Name,Resilience,btype\na,Cod, northern,Low,CPUE\n", "id.csv"))


def test_an_ices_export_gives_the_catch_and_a_measured_index(shared, table, add):
    (stock,) = add(shared / "cases/files/more/ices-sag.csv")[0].values()
    (index,) = stock.indices
    assert tuple(stock.catch) == table.catch and index.values[0] == 10.05
    assert index.se[0] == pytest.approx(np.log(1.25) / 1.96, rel=1e-3)
    assert (stock.settings.unit, stock.settings.caveats) == ("tonnes", ())


@pytest.mark.parametrize("described", ["SSB", "B/Bmsy", "Relative biomass index", ""])
def test_a_stock_size_from_a_model_is_asked_about(table, read, described):
    text = table.text(SAG, f"a,2013,{{y}},{{s}},{described},,{{c}},")
    with pytest.raises(Question, match="own model") as asked:
        read(text)
    alone, fitted = (read(text, choice.applied_to({})) for choice in asked.value.choices)
    assert not alone.indices and tuple(alone.catch) == table.catch
    assert tuple(fitted.indices[0].values) == table.survey
    assert fitted.settings.caveats == ("modelled_index",)


def test_each_ices_stock_comes_from_its_latest_assessment(table, save, add):
    rows = [
        "a,2012,{y},{s},Index,,{e},",
        "a,2013,{y},{s},Index,{c},,1",
        "b,2011,{y},{s},Index,{c},,",
    ]
    stocks, _ = add(save(table.text(SAG, "\n".join(rows))))
    assert (stocks["a"].catch[0], stocks["a"].settings.caveats) == (101.5, ())
    assert (stocks["b"].catch[0], stocks["b"].settings.caveats) == (100.5, ("no_discards",))


def test_ices_parts_that_exceed_their_total_are_asked_about(table, read):
    text = table.text(SAG, "a,2013,{y},{s},Index,{c},{c},50")
    with pytest.raises(Question, match="is more than this total") as asked:
        read(text)
    catches = [read(text, choice.applied_to({})).catch[0] for choice in asked.value.choices]
    assert catches == [150.5, 100.5]
