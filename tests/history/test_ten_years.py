"""Two simulated stocks are managed for ten years by the commands. One of them is always unfit."""

import json
import shutil
from dataclasses import dataclass

import numpy as np
import pytest
from pytest import approx

import harvestfit
from harvestfit import InputError
from harvestfit.advice.record import FisheryRecord
from harvestfit.advice.rules.harvest_rate import HarvestRate
from harvestfit.advice.stopgap import StopgapRule
from harvestfit.simulate import Truth, simulate

pytestmark = pytest.mark.slow

YEARS = range(2003, 2013)
RATES = {
    "sound": np.interp(range(22), [0, 6, 11, 15, 21], [0.03, 0.42, 0.42, 0.08, 0.1]),
    "unfit": np.full(22, 0.02),
}


@dataclass
class Fishery:
    """A true stock, and the rows that its office has recorded."""

    name: str
    rng: np.random.Generator

    def __post_init__(self):
        truth = Truth(sigma=0.04, tau=(0.06,), timing=0)
        past = simulate(truth, RATES[self.name], self.rng, as_effort=True)
        self.state, self.rows = past.end, list(zip(past.catch, past.indices[0], strict=True))

    def take(self, catch):
        self.rows.append((catch, 0.01 * self.state.biomass[0] * self.rng.lognormal(0, 0.06)))
        self.state = self.state.after(catch, self.rng)

    def lines(self):
        rows = enumerate(self.rows, 1981)
        return "".join(f"{self.name},{year},{c:.4g},{survey:.4g}\n" for year, (c, survey) in rows)


def summary_in(folder):
    return json.loads((folder / "summary.json").read_bytes())


def catch_in(folder):
    summary = summary_in(folder)
    return (summary["advice"] or summary["stopgap"])["catch"]


def folder_of(study, name, year):
    return study / (f"results/{name}" if year == YEARS[-1] else f"history/{name}/{year}")


@pytest.fixture(scope="module")
def study(new_study, give, tmp_path_factory):
    home = tmp_path_factory.mktemp("office")
    study, export = new_study(home / "study"), home / "export.csv"
    fisheries = [Fishery(name, np.random.default_rng(1)) for name in RATES]
    for _ in YEARS:
        export.write_text("stock,year,catch,survey\n" + "".join(each.lines() for each in fisheries))
        assert give("add", export, "--dir", study)[0] == 0
        assert give("run", "--dir", study, "--cores", 1)[0] == 0
        for fishery in fisheries:
            fishery.take(catch_in(study / "results" / fishery.name))
    return study


@pytest.mark.parametrize("name", RATES)
def test_each_year_opens_and_remembers_those_before(study, name):
    kind, past = "advice" if name == "sound" else "stopgap", []
    for year in YEARS:
        folder = folder_of(study, name, year)
        done = harvestfit.load(folder)
        assert done.summary()[kind]["year"] == done.posterior["year"][-1] + 1 == year
        assert done.summary()["past_advice"] == past
        assert all((folder / file).is_file() for file in ("report.html", "report.pdf"))
        assert b'id="outdated"' not in (folder / "report.html").read_bytes()
        past = [*past, {"year": year, "catch": catch_in(folder), "kind": kind}]


def test_each_stopgap_is_what_the_rule_tested_in_the_first_year_gives(study):
    folders = [folder_of(study, "unfit", year) for year in YEARS]
    stocks = [harvestfit.read_stock(folder / "table.csv") for folder in folders]
    tested = StopgapRule(HarvestRate(stocks[0]), stocks[0])
    expected = [tested.catch(FisheryRecord.of(stock)) for stock in stocks]
    assert [catch_in(folder) for folder in folders] == approx(expected, rel=1e-5)
    assert min(expected) > 0.5 * expected[0]


@pytest.mark.parametrize("name", RATES)
def test_each_year_compares_with_the_next(study, name):
    for year in YEARS[1:]:
        old, new = (folder_of(study, name, each) for each in (year - 1, year))
        found = harvestfit.compare(old, new)
        assert (found["data"]["years_added"], found["settings"]) == ([year - 1], [])
        assert sum(found["bridge"]["parts"].values()) == approx(catch_in(new) - catch_in(old), 1e-4)
        assert json.loads((new / "change.json").read_bytes())["bridge"] == found["bridge"]


@pytest.mark.parametrize("name", RATES)
@pytest.mark.parametrize("year", YEARS)
def test_each_year_verifies(study, give, name, year):
    code, said = give("verify", folder_of(study, name, year))
    assert code == 0 and "every number is the same" in said


def test_compare_finds_last_year_for_one_stock_or_all(study, give, tmp_path):
    one = json.loads(give("compare", "sound", "--dir", study, "--json")[1])
    assert [one[side]["folder"] for side in ("old", "new")] == [
        "history/sound/2011",
        "results/sound",
    ]
    assert json.loads(give("compare", "--dir", study, "--json")[1])["sound"] == one
    said = give("compare", "--dir", study, "--out", study.parent / "all.html")[1]
    catches = [[f"{catch_in(folder_of(study, n, y)):.3g}" for y in YEARS[-2:]] for n in RATES]
    assert said.count("The largest cause is") == sum(old != new for old, new in catches) > 0
    assert "the stock in 2011" in said.lower()
    pages = [study.parent / "all.html", study / "results/sound/change.html"]
    every, own = (page.read_text(encoding="utf-8") for page in pages)
    assert 'href="study/results/sound/change.html"' in every
    assert 'href="../../history/sound/2011/report.html"' in own and 'href="report.html"' in own
    give("compare", "sound", "--dir", study, "--out", far := tmp_path / "far.html")
    assert study.parent.name not in every + own + far.read_text(encoding="utf-8")


def test_results_that_the_files_have_left_behind_say_so(study, give, tmp_path):
    study = shutil.copytree(
        study, tmp_path / "study", ignore=shutil.ignore_patterns("20??", ".h*t")
    )
    table, settings = study / "data/unfit.csv", study / "study.toml"
    page = study / "results/unfit/report.html"
    before = {file: file.read_bytes() for file in (table, settings, page)}
    for file, added in (settings, b"collapse = 0.2\n"), (table, b"2012,x,1\n"):
        settings.write_bytes(before[settings])
        file.write_bytes(before[file] + added)
        with pytest.raises(InputError, match=f"outdated: .*{file.name}"):
            give("compare", "unfit", "--dir", study)
    assert give("run", "--dir", study)[0] == 2
    assert b"This report is outdated" in page.read_bytes()
    table.write_bytes(before[table])
    assert give("run", "--dir", study)[0] == 0 and page.read_bytes() == before[page]
    assert "for 2011" in give("compare", "unfit", "--dir", study)[1]
