"""``harvestfit add`` and ``check``, and other tools' files."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from harvestfit.errors import InputError
from harvestfit.ingest import formats, read_stock
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.record import read_record
from harvestfit.ingest.stacking import columns_of

ID_TABLE = (
    "Stock,Name,StartYear,EndYear,Resilience,r.low,r.hi,stb.low,stb.hi,endb.low,e.creep,btype\n"
    'hke,"Merluza ""común""",2003,2011,Very low,0.2,0.6,0.4,0.8,0.15,2,CPUE\n'
    "cod,Cod,2001,2012,Medium,NA,NA,NA,NA,NA,NA,None\n"
)


def many(table, *names):
    return "Stock,yr,ct,bt\n" + "".join(table.text(None, name + ",{y},{c},{s}") for name in names)


def test_settings_and_effort_factors_are_kept(table, save, add):
    text = table.text("Año;Captura (t);Barcos;Días;precio", "{y};{c};3;{e};7", y2005=None)
    settings = (
        'source = "a \\"b\\"\\n[x] \\\\"\n[columns]\nignore = "precio"\n'
        "[index.CPUE]\ncreep = 1e-2\n"
        '[table]\ndecimal = ","\nencoding = "latin-1"\nmissing_catch = "zero"\n'
        "[risk.rule]\ntarget = 0.8"
    )
    path = save(text.replace(".", ",").encode("latin-1"))
    stocks, _ = add(path, settings=save(settings, "s.toml"), name="../hake $(x)")
    stock = stocks["hake _(x)"]
    assert stock.season[0] == 10 and stock.catch[0] == 100.5 and stock.settings.unit == "t"
    assert stock.settings.source == 'a "b"\n[x] \\' and stock.name == "../hake $(x)"


def test_nothing_is_overwritten(table, save, add, tmp_path):
    path = save(table.text())
    add(path)
    save(table.text(y2001="2001,99,10"))
    with pytest.raises(InputError, match="--force"):
        add(path)
    assert read_stock(tmp_path / "data/t.csv").catch[0] == 100.5
    assert add(path, force=True)[0]["t"].catch[0] == 99
    with pytest.raises(InputError, match="already in the study"):
        add(tmp_path / "data/t.csv", force=True)


@pytest.mark.parametrize("existing", ["b.xlsx", "B.csv"])
def test_a_rival_file_stops_every_stock(table, save, add, tmp_path, existing):
    save("kept", f"data/{existing}")
    with pytest.raises(InputError, match=existing):
        add(save(many(table, "a", "b")), force=True)
    assert [path.name for path in (tmp_path / "data").iterdir()] == [existing]


@pytest.mark.parametrize("names", [("cod", "COD"), ("a/b", "a:b")])
def test_names_that_collide(table, save, add, tmp_path, names):
    with pytest.raises(InputError, match="would share"):
        add(save(many(table, *names)))
    assert not (tmp_path / "data").exists()
    assert list(add(tmp_path / "t.csv", only=names[:1], name="one")[0]) == ["one"]


def test_whole_tables_are_added_one_by_one(table, save, add):
    assert list(add(save(table.text(), "a.csv"), save(table.text(), "b.csv"))[0]) == ["a", "b"]


@pytest.mark.parametrize("names", [("catchSWO", "cpueSWO", "seSWO"), ("one", "two", "three")])
def test_jabba_is_joined_by_year(table, save, add, names):
    catch = table.text('"","Yr","Catch"', '"{n}",{y},{c}')
    cpue = table.text("Yr,JP.LL,Vessel", "{y},{s},{e}", y2001=None, y2005="2005,NA,55")
    header, *rows = table.text("Yr,Vessel,JP.LL", "{y},0.3,0.{n:02}").splitlines()
    texts = (catch, cpue, "\n".join([header, *reversed(rows)]))
    paths = [save(text, f"{name}.csv") for text, name in zip(texts, names, strict=True)]
    (stock,) = add(*reversed(paths))[0].values()
    longline, other = stock.indices
    assert tuple(stock.catch) == table.catch and stock.effort is None
    assert longline.seen.tolist() == [year not in (2001, 2005) for year in table.years]
    assert (longline.values[3], longline.se[3], other.se[3]) == (4.25, 0.04, 0.3)


def test_jabba_fleets_are_added_up(table, save, add):
    catch = save(table.text("Year,LL,PS", "{y},{c},10"), "hake_catch.csv")
    stocks, _ = add(catch, save(table.text("Year,LL", "{y},{s}"), "hake_cpue.csv"))
    assert stocks["hake"].catch[0] == 110.5 and stocks["hake"].indices[0].name == "LL"


def test_cmsy(table, save, add, tmp_path, notes):
    catch = save(many(table, "hke", "cod"))
    stocks, batch = add(save(ID_TABLE.encode("latin-1"), "id.csv"), catch)
    assert list(stocks) == ["hke"] and list(batch.skipped) == ["cod"]
    stock, priors = stocks["hke"], stocks["hke"].settings.priors
    assert (stock.years[0], stock.years[-1], stock.name) == (2003, 2011, 'Merluza "común" (hke)')
    assert (priors.resilience, priors.r.range) == ("very low", (0.2, 0.6))
    assert priors.initial_depletion.range == (0.4, 0.8)
    assert stock.settings.of_index("cpue").creep == 0.02
    assert "endb.low = 0.15" in (tmp_path / "data/hke.toml").read_text(encoding="utf-8")
    assert "no place" in notes(batch.stocks[0].stock)
    with pytest.raises(InputError, match="harvestfit add"):
        read_stock(catch)


def test_ram_legacy(table, save, add, notes):
    series = [
        ("new,A,TC-MT", "{c}"),
        ("new,A,TC-E03", "{e}"),
        ("new,A,CPUE-index", "{s}"),
        ("new,A,SSB-MT", "{e}"),
        ("b,B,TL-MT", "{c}"),
        ("b,B,TB-MT", "{e}"),
    ]
    text = "assessid,stockid,tsid,tsyear,tsvalue\nold,A,TC-MT,2001,7\n" + "".join(
        table.text(None, f"{label},{{y}},{value}") for label, value in series
    )
    stocks, batch = add(save(text))
    assert tuple(stocks["A"].catch) == table.catch and stocks["A"].settings.unit == "tonnes"
    assert [tuple(index.values) for index in stocks["A"].indices] == [table.survey]
    assert "SSB-MT" in notes(batch.stocks[0].stock) and "TB-MT" in batch.skipped["B"]
    stocks, _ = add(save(text), settings=save('[columns]\nindices = "TB-MT"', "s.toml"), only=["B"])
    assert tuple(stocks["B"].indices[0].values) == table.effort


def test_the_commands(table, save, command, tmp_path):
    path = save(many(table, "good", "bad").replace("bad,2004,300", "bad,2004,-300"))
    done = command("add", path, "--dir", tmp_path / "study")
    assert done.returncode == 2 and "Could not add bad" in done.stderr and "row 17" in done.stderr
    done = command("check", tmp_path / "study/data/good.csv", "--csv")
    assert done.returncode == 0 and done.stdout == table.text("year,catch,bt", "{y},{c},{s:g}")


def test_reference_files(table, add, shared):
    files = shared / "cases" / "files"
    stocks, _ = add(files / "ram-long.csv")
    assert list(stocks) == ["TESTA", "TESTB"] and tuple(stocks["TESTA"].catch) == table.catch
    longline, survey = add(*sorted((files / "jabba").iterdir()))[0]["jabba"].indices
    assert (longline.values[2], longline.se[2], survey.seen.sum()) == (8.462, 0.12, 5)
    stocks, batch = add(shared / "stocks/eu/catch.csv", shared / "stocks/eu/id.csv")
    assert len(stocks) == 62 and not batch.skipped and not batch.failed
    assert len(add(*sorted((shared / "stocks").glob("*.csv")))[0]) == 5


def test_a_new_format_is_one_module_in_the_list(table, read, monkeypatch):
    def stocks(source):
        columns = columns_of(source.tables[0])
        kinds = (Kind.CATCH, Kind.EFFORT)
        named = [replace(c, kind=kind) for c, kind in zip(columns, kinds, strict=True)]
        return {"": lambda: read_record(named, source.config, source.notes())}

    toy = SimpleNamespace(recognises=lambda source: "toy" in source.tables[0].titles, stocks=stocks)
    monkeypatch.setattr(formats, "FORMATS", [toy, *formats.FORMATS])
    table.check(read(table.text("year,toy,other")))
