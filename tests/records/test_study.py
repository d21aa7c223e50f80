"""Records in a study: adding and updating them, the workflow, and what results may show."""

import json
import shutil
import subprocess
import tomllib
import zipfile
from contextlib import chdir
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

import harvestfit
from benchmarks.fleets import TERMS
from harvestfit.cli import app
from harvestfit.errors import InputError, Question
from harvestfit.model.priors import priors_of
from harvestfit.records.roles import looks_like_records
from harvestfit.study.stocks import find_stocks
from harvestfit.study.work import Work


def command(*arguments):
    done = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.output


@pytest.fixture
def here(tmp_path, small_fleet, logbook):
    """A folder to work in, with a logbook and a table of catches."""
    with chdir(tmp_path):
        logbook.to_csv("trips.csv", index=False)
        small_fleet.catch.to_csv("catches.csv", index=False)
        yield tmp_path


def section(stock="hake"):
    return tomllib.loads(Path(f"data/{stock}.toml").read_text("utf-8"))["records"]["logbook"]


def read(records, table, **settings):
    records.to_csv("trips.csv", index=False)
    own = TERMS | {"file": "trips.csv"} | settings.pop("logbook", {})
    return harvestfit.read_stock(table, {"records": {"logbook": own}} | settings)


def test_add_proposes_the_roles_and_copies_the_records(here, clean_index):
    command("add", "trips.csv", "catches.csv", "--name", "hake")
    roles = {"file": "hake/logbook.csv", "year": "date", "catch": "kg", "effort": "hours"}
    assert section() == roles | TERMS
    assert (here / "data/hake/logbook.csv").read_bytes() == (here / "trips.csv").read_bytes()
    table = harvestfit.read_stock("data/hake.csv")
    np.testing.assert_allclose(table.indices[0].values, clean_index["index"])
    np.testing.assert_allclose(table.indices[0].se, clean_index["se"])
    assert table.settings.unit == "t"


def test_add_asks_whether_records_alone_are_the_whole_catch(here, logbook):
    logbook.loc[0, ["kg", "hours"]] = 500, None  # This gives no rate, but it was caught.
    logbook.to_csv("trips.csv", index=False)
    with pytest.raises(
        Question, match=r"whole_catch = true under \[records.logbook\] in .*trips.t"
    ):
        command("add", "trips.csv")
    assert not (here / "data").exists()
    (here / "trips.toml").write_text("[records.logbook]\nwhole_catch = true")
    command("add", "trips.csv", "--name", "hake")
    assert section().items() >= TERMS.items() and not (here / "data/hake.csv").exists()
    stock = harvestfit.read_stock("data/hake.toml")
    np.testing.assert_allclose(stock.catch, logbook.groupby(logbook["date"].str[:4])["kg"].sum())
    assert stock.settings.unit == "kg"


@pytest.mark.parametrize("first_year", ["2000", "2011"])
def test_next_years_logbook_updates_a_stock_whole_or_alone(here, logbook, clean_index, first_year):
    logbook[logbook["date"] < "2011"].to_csv("old.csv", index=False)
    pd.read_csv("catches.csv")[:-1].to_csv("old-catches.csv", index=False)
    command("add", "old.csv", "old-catches.csv", "--name", "hake")
    settings = here / "data/hake.toml"
    settings.write_text("# Agreed in May.\n" + settings.read_text("utf-8"), "utf-8")
    logbook[logbook["date"] >= first_year].to_csv("new.csv", index=False, sep=";", decimal=",")
    assert "2011" in command("add", "new.csv", "catches.csv", "--name", "hake")
    stock = harvestfit.read_stock("data/hake.csv")
    np.testing.assert_allclose(stock.indices[0].values, clean_index["index"])
    assert stock.catch_years == 12 and settings.read_text("utf-8").startswith("# Agreed in May.")


def test_revised_records_need_force_and_the_old_ones_stay(here, logbook):
    command("add", "trips.csv", "catches.csv", "--name", "hake")
    before = (here / "data/hake/logbook.csv").read_bytes()
    command("add", "trips.csv", "--name", "hake")
    assert section()["file"] == "hake/logbook.csv"
    logbook[1:].to_csv("trips.csv", index=False)
    with pytest.raises(InputError, match="--force"):
        command("add", "trips.csv", "--name", "hake")
    command("add", "trips.csv", "--name", "hake", "--force")
    assert section()["file"] == "hake/logbook-2.csv"
    assert (here / "data/hake/logbook.csv").read_bytes() == before
    assert not any(b"Simulada" in file.read_bytes() for file in here.glob("history/**/*.*"))


def test_a_second_fleet_and_a_survey_stand_beside_the_first(here, logbook, small_fleet):
    small_fleet.catch.assign(survey=small_fleet.index).to_csv("hake.csv", index=False)
    command("add", "hake.csv")
    command("add", "trips.csv", "--name", "hake")
    logbook[::2].rename(columns={"hours": "hooks"}).to_csv("longline.csv", index=False)
    command("add", "longline.csv", "--name", "hake")
    names = [index.name for index in harvestfit.read_stock("data/hake.csv").indices]
    assert names == ["survey", "logbook", "longline"]


def test_records_may_give_the_catch_to_a_table_of_surveys(here, logbook, small_fleet):
    survey = pd.DataFrame({"year": range(2000, 2012), "survey": small_fleet.index})
    stock = read(logbook, survey, logbook={"whole_catch": True})
    assert len(stock.indices) == 2 and stock.catch.sum() == pytest.approx(logbook["kg"].sum())
    with pytest.raises(InputError, match="another catch too"):
        read(logbook, small_fleet.catch, logbook={"whole_catch": True})


def test_a_fleet_is_not_counted_twice_unasked(here, logbook, small_fleet):
    with pytest.raises(Question, match="count twice"):
        read(logbook, small_fleet.catch.assign(effort=range(50, 62)))


def test_records_are_never_read_as_a_table_nor_tables_as_records(here, shared):
    with pytest.raises(InputError, match="holds records of hauls"):
        harvestfit.read_stock("trips.csv")
    assert not any(map(looks_like_records, shared.glob("cases/files/**/*.*")))
    assert all(map(looks_like_records, shared.glob("stocks/records/*/records.csv")))


def test_the_doubt_about_the_trend_widens_the_prior_on_creep(here, logbook, small_fleet):
    stock = read(logbook, small_fleet.catch, index={"logbook": {"creep": 0.02}})
    prior, doubt = priors_of(stock).describe()["creep[logbook]"], stock.indices[0].trend_se
    assert doubt > 0.005 and (prior["mean"], prior["sd"]) == pytest.approx((0.02, doubt))


def test_a_split_index_is_two_indices_of_the_stock(here, logbook, small_fleet):
    logbook.loc[logbook["date"] >= "2006", "boat"] += " II"
    late, early = read(logbook, small_fleet.catch).indices
    assert (late.name, early.name) == ("logbook", "logbook_to_2005")
    assert early.seen.tolist() == [True] * 6 + [False] * 6 == (~late.seen).tolist()


def thinned(records):
    """Leave two vessels in 2004, and one in the first zone in 2007."""
    year, keep = records["date"].str[:4], pd.Series(True, records.index)
    for cell, count in (year == "2004", 2), ((year == "2007") & (records["zone"] == 1), 1):
        keep &= ~cell | records["boat"].isin(records["boat"][cell].unique()[:count])
    return records[keep]


def test_a_year_of_two_vessels_is_neither_an_index_nor_a_catch(here, logbook, small_fleet):
    unnamed = {"vessel": None}  # The vessels are counted even if they are no term.
    assert not read(thinned(logbook), small_fleet.catch, logbook=unnamed).indices[0].seen[4]
    public = read(thinned(logbook), small_fleet.catch, logbook={"confidential": False})
    assert public.indices[0].seen.all()
    survey = pd.DataFrame({"year": range(2000, 2012), "survey": small_fleet.index})
    with pytest.raises(Question, match="under three vessels fished in 2004"):
        read(thinned(logbook), survey, logbook={"whole_catch": True})


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """The example, thinned and with a faulty row, after a run."""
    folder = tmp_path_factory.mktemp("fleet")
    command("init", folder, "--example", "logbook")
    path = folder / "data/simulated-fleet/logbook.csv"
    records = thinned(pd.read_csv(path, dtype={"kg": str}))
    records.loc[5, "kg"] = records.loc[5, "boat"]
    records.to_csv(path, index=False)
    brief = "[sampler]\ness = 400\n[risk]\nhorizons = [5]\nquotas = [500]\nefforts = [0.1]"
    (folder / "study.toml").write_text(brief)
    assert "standardising logbook" in command("run", "--dir", folder, "--cores", 1)
    return folder


def summary_of(study):
    return json.loads((study / "results/simulated-fleet/summary.json").read_bytes())


def test_the_report_shows_the_working_and_what_nominal_rates_would_have_said(study):
    summary, results = summary_of(study), study / "results/simulated-fleet"
    nominal = summary["records"]["logbook"]["nominal_estimates"]["B_Bmsy"]["q50"]
    assert nominal > 1.3 * summary["estimates"]["B_Bmsy"]["q50"]
    assert f"they put it at {nominal:.2f} times Bmsy" in (results / "report.html").read_text(
        "utf-8"
    )
    assert len(list(results.glob("figures/records_*_1.svg"))) == 5


def test_no_result_names_a_vessel_or_shows_a_cell_of_under_three(study):
    files = [f for part in ("results", "history") for f in (study / part).rglob("*") if f.is_file()]
    assert {".pdf", ".xlsx", ".docx", ".html", ".nc"} <= {file.suffix for file in files}
    for file in files:
        contents = [file.read_bytes()]
        if zipfile.is_zipfile(file):
            with zipfile.ZipFile(file) as archive:
                contents = [archive.read(name) for name in archive.namelist()]
        elif file.suffix == ".pdf" and shutil.which("pdftotext"):
            contents = [subprocess.run(["pdftotext", file, "-"], capture_output=True).stdout]
        assert not any(b"simulada 0" in content.lower() for content in contents), file
    records = pd.read_csv(study / "data/simulated-fleet/logbook.csv")
    vessels = records.groupby([records["date"].str[:4].astype(int), "zone"])["boat"].nunique()
    working = summary_of(study)["records"]["logbook"]
    years = [row["year"] for row in working["years"]]
    shown = {
        (year, int(zone))
        for zone, counts in working["coverage"].items()
        for year, count in zip(years, counts, strict=True)
        if count
    }
    assert 2004 not in years and vessels[2007, 1] == 1
    assert shown == set(vessels.index[vessels >= 3])


def test_a_run_gives_what_python_does_and_verifies_without_the_records(study, tmp_path):
    stock = harvestfit.read_stock(study / "data/simulated-fleet.csv")
    assert harvestfit.assess(stock).summary() == summary_of(study)
    kept = shutil.copytree(study / "results/simulated-fleet", tmp_path / "kept")
    inputs = json.loads((kept / "provenance.json").read_bytes())["inputs"]
    assert inputs["simulated-fleet/logbook.csv"] == stock.inputs["simulated-fleet/logbook.csv"]
    command("verify", kept)


@pytest.mark.parametrize(
    ("file", "old", "new", "stages"),
    [
        ("simulated-fleet.toml", '"medium"', '"low"', ["fit"]),
        ("simulated-fleet.csv", "2019,", "2019,1", ["fit"]),
        ("simulated-fleet.toml", '["depth"]', "[]", ["standardise/logbook", "fit"]),
        ("simulated-fleet/logbook.csv", "2000-01", "2000-02", ["standardise/logbook", "fit"]),
    ],
)
def test_only_the_records_or_their_settings_outdate_the_index(
    study, tmp_path, file, old, new, stages
):
    copy = shutil.copytree(study, tmp_path / "copy")
    path = copy / "data" / file
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
    work = Work(copy, find_stocks(copy)[0])
    assert [s for s in ("standardise/logbook", "fit") if work.read(s) is None] == stages
