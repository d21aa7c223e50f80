"""``study.toml``: settings for every stock, under each stock's own."""

import pytest
from typer.testing import CliRunner

from harvestfit import InputError, read_stock
from harvestfit.cli import app
from harvestfit.study.state import StudyState

TABLE = "year,catch,survey\n" + "".join(f"{2001 + n},{9 + n % 3},{20 - n}\n" for n in range(8))
STAGES = ["ingest", "fit", "risk", "report"]


@pytest.fixture
def hake(herd):
    """A table in a study that also has the herd, and has not been run."""
    herd.with_name("hake.csv").write_text(TABLE)
    return herd.with_name("hake.csv")


def read(table, shared, own=""):
    (table.parent.parent / "study.toml").write_text(shared)
    table.with_suffix(".toml").write_text(own)
    return read_stock(table)


def test_a_stocks_own_settings_prevail_key_by_key(hake):
    shared = "seed = 3\npriors.K.range = [50, 500]\nrisk.rule = { target = 0.8, trigger = 0.6 }"
    stock = read(hake, shared, "priors.K = { median = 200, log_sd = 1 }\nrisk.rule.target = 0.7")
    rule = stock.settings.risk.rule
    assert (stock.settings.seed, rule.target, rule.trigger) == (3, 0.7, 0.6)
    assert stock.settings.priors.K.lognormal() == (200, 1)
    assert stock.from_study == ("seed", "risk.rule.trigger")


def test_a_setting_of_the_study_that_would_prevail_over_the_stocks_is_dropped(hake):
    stock = read(hake, "priors.r.range = [0.5, 0.9]", 'priors.resilience = "low"')
    assert (stock.settings.priors.r, stock.from_study) == (None, ())


def test_a_stock_takes_only_the_settings_that_can_have_an_effect_on_it(hake, herd):
    shared = 'language = "es"\npriors.resilience = "low"\nrisk.interim = "F"'
    assert read(hake, shared).settings.priors.resilience == "low"
    assert read_stock(herd).from_study == ("language",)


def test_the_study_is_found_from_any_folder_but_only_for_its_data(hake, tmp_path, monkeypatch):
    read(hake, "seed = 3")
    (tmp_path / "raw").mkdir()
    (tmp_path / "raw/hake.csv").write_text(TABLE)
    monkeypatch.chdir(hake.parent)
    assert read_stock("hake.csv").settings.seed == 3
    assert read_stock("hake.csv", {"language": "es"}).settings.seed == 3
    assert read_stock("../raw/hake.csv").settings.seed == 1


@pytest.mark.parametrize(
    ("shared", "own", "place"),
    [
        ('[priors]\nresiliance = "low"', "", "study.toml, line 2"),
        ("seed = ", "", "study.toml"),
        ("[risk]\nadvice_year = 1900", "[risk]\ncollapse = 0.2", "study.toml, line 2"),
        ("[index.survy]\ncreep = 0.02", "", "study.toml, line 1"),
        ('[scenario.a]\nmodel.growth = "fux"', "", 'study.toml, scenario "a"'),
        ("[risk]\ncollapse = 0.2", "[risk]\nadvice_year = 1900", "hake.toml, line 2"),
    ],
)
def test_a_mistake_names_the_file_that_it_is_in(hake, shared, own, place):
    with pytest.raises(InputError) as error:
        read(hake, shared, own)
    assert place in str(error.value)


def test_a_run_names_a_mistake_in_it_once(hake, tmp_path):
    (tmp_path / "study.toml").write_text('[priors]\nresiliance = "low"')
    done = CliRunner().invoke(app, ["run", "--dir", str(tmp_path)])
    assert done.exit_code == 2 and done.stderr.count("study.toml") == 1
    assert '"resilience"' in done.stderr and "hake, herd" in done.stderr


@pytest.mark.parametrize(
    ("change", "of_hake", "of_herd"),
    [
        ("# A comment", [], []),
        ('language = "es"', ["report"], ["report"]),
        ("risk.collapse = 0.2", ["risk", "report"], ["risk", "report"]),
        ("risk.horizons = [7]", ["risk", "report"], []),  # The herd has its own.
        ('priors.resilience = "low"', STAGES, []),
    ],
)
def test_a_change_reruns_only_what_depends_on_it(hake, tmp_path, change, of_hake, of_herd):
    def keys():
        works = StudyState.of(tmp_path).works
        return {(name, stage): works[name].key(stage) for name in works for stage in STAGES}

    before = keys()
    (tmp_path / "study.toml").write_text(change)
    changed = [job for job, key in keys().items() if key != before[job]]
    assert changed == [("hake", s) for s in of_hake] + [("herd", s) for s in of_herd]


def test_add_reads_by_the_studys_settings_and_does_not_copy_them(tmp_path):
    shared = 'seed = 3\n[columns]\ncatch = "peso"\nignore = "precio"\n[table]\ndecimal = ","\n'
    (tmp_path / "study.toml").write_text(shared)
    rows = "".join(f"{2001 + n};{9 + n % 3},125;{20 - n};5\n" for n in range(8))
    (tmp_path / "cod.csv").write_text(f"year;peso;survey;precio\n{rows}")
    done = CliRunner().invoke(app, ["add", str(tmp_path / "cod.csv"), "--dir", str(tmp_path)])
    assert done.exit_code == 0, done.exception
    stock = read_stock(tmp_path / "data/cod.csv")
    assert (stock.catch[0], stock.settings.seed, stock.from_study) == (9.125, 3, ("seed",))
