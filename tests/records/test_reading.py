"""Records as people save them give the clean result, a counted note or a clear error."""

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

import harvestfit
from benchmarks.fleets import TERMS
from harvestfit.cli import app
from harvestfit.errors import InputError, Question
from harvestfit.records.alone import standardised_alone

SPANISH = ["Fecha", "Embarcación", "Zona", "Profundidad (m)", "Horas", "Captura (kg)"]


def spanish(records, path):
    dates = pd.to_datetime(records["date"]).dt.strftime("%d/%m/%Y 06:30")
    table = records.assign(date=dates).set_axis(SPANISH, axis=1)
    text = table.to_csv(sep=";", decimal=",", index=False, lineterminator="\r\n")
    path.write_bytes(f"Bitácora de pesca;;\r\n\r\n{text};;;;;\r\nTotal;;;;;9\r\n".encode("cp1252"))


def untidy(records, path):
    boats = records["boat"].where(records.index % 2 == 0, " " + records["boat"].str.upper())
    records.assign(boat=boats, kg=records["kg"].map("{:,.1f}".format)).to_csv(path)


def sheet_a_year(records, path):
    dated = records.assign(date=pd.to_datetime(records["date"]))
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"Notes": ["Simulated"]}).to_excel(book, sheet_name="Read me")
        for year, rows in dated.groupby(dated["date"].dt.year):
            rows.to_excel(book, sheet_name=str(year), index=False, startrow=2)


def serial_dates(records, path):
    days = (pd.to_datetime(records["date"]) - pd.Timestamp("1899-12-30")).dt.days
    records.assign(date=days).to_csv(path, sep="\t", encoding="utf-16", index=False)


def short_dates(records, path, form="%m/%d/%y"):
    records.assign(date=pd.to_datetime(records["date"]).dt.strftime(form)).to_csv(path, index=False)


def named_months(records, path):
    short_dates(records, path, "%d-%b-%y")


def spaced(records, path):
    path.write_text(records.assign(boat=records["boat"].str[-3:]).to_string(index=False))


@pytest.mark.parametrize(
    ("save", "suffix"),
    [
        (spanish, "csv"),
        (untidy, "csv"),
        (sheet_a_year, "xlsx"),
        (serial_dates, "txt"),
        (spaced, "txt"),
        (short_dates, "csv"),
        (named_months, "csv"),
    ],
)
def test_each_way_of_saving_gives_the_clean_index(logbook, clean_index, tmp_path, save, suffix):
    save(logbook, tmp_path / f"logbook.{suffix}")
    found = harvestfit.standardise(tmp_path / f"logbook.{suffix}")
    pd.testing.assert_frame_equal(found, clean_index, rtol=1e-5)


def test_the_command_prints_only_the_table_as_csv_and_draws(logbook, clean_index, tmp_path):
    logbook.to_csv(tmp_path / "a.csv", index=False)
    terms = 'vessel = "Boat"\narea = "zone"\nfactors = ["month"]\nsmooth = ["depth"]'
    (tmp_path / "b.toml").write_text(f'language = "es"\n[records.trips]\n{terms}')
    arguments = tmp_path / "a.csv", "--settings", tmp_path / "b.toml", "--plot", tmp_path / "c.svg"
    done = CliRunner().invoke(app, ["standardise", "--csv", *map(str, arguments)])
    header, *rows = done.stdout.splitlines()
    assert header == "year,index,se,nominal,records"
    np.testing.assert_allclose(np.loadtxt(rows, delimiter=","), clean_index)
    assert "Se leyeron 1\xa0500 registros" in done.stderr
    assert "Simulada" not in (tmp_path / "c.svg").read_text(encoding="utf-8")


def test_impossible_records_are_dropped_and_counted_by_kind(logbook, tmp_path):
    faults = [("date", "soon"), ("kg", "lost"), ("kg", -5), ("hours", "NA"), ("hours", -999)]
    faults += [("hours", 0), ("hours", -2), ("boat", ""), ("date", "2000-13-45")]
    bad = logbook.astype(object)
    for row, (column, value) in enumerate(faults):
        bad.loc[row, column] = value
    bad.to_csv(tmp_path / "a.csv", index=False)
    found = standardised_alone(tmp_path / "a.csv", TERMS)[1].working
    once = dict.fromkeys(["no_year", "no_catch", "negative_catch"], 1)
    twice = dict.fromkeys(["no_effort", "effort_not_positive", "no_value"], 2)
    assert found.dropped.items() >= (once | twice).items()
    assert "Left out 2 records with an effort of 0 or less (rows 7 and 8)." in found.notes
    clean = harvestfit.standardise(logbook[len(faults) :], TERMS)
    np.testing.assert_allclose([each.index for each in found.years], clean["index"])


def test_doubtful_records_are_kept_and_flagged(logbook):
    logbook["number"] = 1 * (logbook["kg"] > 0)
    logbook.loc[logbook.index[logbook["kg"] == 0][:4], "number"] = 7
    in_minutes = logbook["boat"] == "Simulada 012"
    logbook.loc[in_minutes, "hours"] *= 60
    largest, next_largest = logbook["kg"].nlargest(2).index
    logbook.loc[largest, "kg"] *= 1e4
    logbook.loc[next_largest, "boat"] = "Visitor"
    found = standardised_alone(pd.concat([logbook, logbook[-2:]]), TERMS)[1].working
    kinds = {"repeats": 2, "count_without_weight": 4, "vessel_once": 1, "outliers": 1}
    assert found.flagged == kinds | {"odd_effort": in_minutes.sum()}
    assert sum(each.records for each in found.years) == 1502


def test_squares_are_floored_and_wrap_round_the_world():
    places = [(2, 185), (2, -175), (-2, -171), (0, -99), (95, 10)]
    records = pd.DataFrame(places * 6, columns=["lat", "lon"])
    records = records.assign(year=[2000] * 15 + [2001] * 15, hours=1, kg=np.arange(1, 31))
    area = {"latitude": "lat", "longitude": "lon", "degrees": 5}
    found = standardised_alone(records, {"area": area})[1].working
    assert found.coverage == {"0N 175W": [6, 6], "5S 175W": [3, 3], "0N 100W": [3, 3]}
    assert found.dropped == {"no_position": 6}


def test_efforts_are_multiplied_and_a_doubt_is_a_question(logbook, clean_index):
    nets = 1 + logbook.index % 3
    records = logbook.assign(hours=logbook["hours"] / nets, traps=nets)
    with pytest.raises(Question, match="single out the effort") as asked:
        harvestfit.standardise(records, TERMS)
    answered = asked.value.choices[-1].applied_to({"records": {"logbook": TERMS}})
    pd.testing.assert_frame_equal(harvestfit.standardise(records, answered), clean_index)


def test_a_haul_of_other_species_alone_is_a_zero(logbook, clean_index):
    hake = logbook[logbook["kg"] > 0].assign(species="HKE")
    records = pd.concat([logbook.assign(species=name, kg=3) for name in ("COD", "SOL")] + [hake])
    with pytest.raises(Question, match="several species"):
        harvestfit.standardise(records, TERMS)
    found = harvestfit.standardise(records, TERMS | {"species": "hke"})
    pd.testing.assert_frame_equal(found, clean_index, rtol=1e-5)


HEADER = "date,boat,hours,kg\n"
ROWS = "".join(f"{2000 + n % 2}-01-15,Secreto {n % 3},2,{n + 1}\n" for n in range(12))


@pytest.mark.parametrize(
    ("text", "settings", "error"),
    [
        (HEADER + ROWS + "2001-02-01,Secreto,2,1,200\n", {}, "row 14: this row has more cells"),
        (HEADER + ROWS * 99 + "2001-02-01,Secreto,2,1,2,3\n", {}, "row 1190: this row has more"),
        (HEADER + ROWS * 99 + f'2001-02-01,"A,2,1\n{ROWS}2001-02-01,B",2,1\n', {}, "row 1190: th"),
        (ROWS, {}, "no header"),
        (HEADER, {}, "no header with records"),
        ("", {}, "no header"),
        (HEADER + ROWS, {"area": "zone"}, r'\[records.logbook\] area: .*no column "zone"'),
        (HEADER + ROWS, {"vessel": "boat", "area": "boat"}, "two roles"),
        (HEADER + ROWS, {"catch": "boat"}, "no numbers"),
        (HEADER + ROWS, {"year": "boat"}, "not years or dates"),
        (HEADER + ROWS, {"vesel": "boat"}, 'Did you mean "vessel"'),
        (HEADER + ROWS, {"area": {"latitude": "kg"}}, "longitude"),
        (HEADER + ROWS, {"area_trends": True}, "need an area"),
        (HEADER + ROWS.replace(",2,", ",-2,"), {}, "12 records with an effort of 0 or less"),
        ((HEADER + ROWS).replace(",2,", ",2.500,").replace(",", ";"), {}, "a thousands mark"),
        ("year,hours,kg\n2000,1,5\n2001,1,4\n2002,1,3\n", {}, "table of years"),
    ],
)
def test_bad_input_is_named_and_no_vessel_is(tmp_path, text, settings, error):
    (tmp_path / "a.csv").write_text(text)
    with pytest.raises(InputError, match=error) as raised:
        harvestfit.standardise(tmp_path / "a.csv", settings)
    assert "secreto" not in (raised.value.render("en") + raised.value.render("es")).lower()


def test_too_many_records_are_refused_before_any_is_split(tmp_path, monkeypatch):
    monkeypatch.setattr(pd, "read_csv", None)
    (tmp_path / "a.csv").write_text(HEADER + "2000,a,1,1\n" * 3_000_002)
    with pytest.raises(InputError, match="over 3,000,000 records"):
        harvestfit.standardise(tmp_path / "a.csv")
