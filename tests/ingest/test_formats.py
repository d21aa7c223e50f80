"""The layouts of SPiCT, ASPIC, FishStatJ, RAM Legacy and CMSY, on invented data."""

import numpy as np
import pytest

from harvestfit.errors import InputError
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
    assert "Warning: force.cmsy" in notes(batch.stocks[0].stock)
    written = tmp_path / "data/a.csv"
    written.write_text(written.read_text().replace("2013,,", "2013,99,2"))
    assert read_stock(written).last_catch == 99
