"""Finished reports, and a browser to read them in. Each is made once."""

import json
import shutil
import subprocess
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import docx
import numpy as np
import pandas as pd
import pytest

import harvestfit
from harvestfit import assessment
from harvestfit.assessment import Stopwatch
from harvestfit.checks import convergence
from harvestfit.checks.review import Review
from harvestfit.checks.verdict import judge
from harvestfit.notebook import Assessment
from harvestfit.report.stock_report import StockReport
from harvestfit.results import Stored, writing

HOSTILE = ("<script>alert(1)</script>", "=1+1", "#let x = $5_a$", 'Añó & "co"')


@dataclass(frozen=True)
class Report:
    folder: Path

    @property
    def summary(self):
        return json.loads((self.folder / "summary.json").read_text(encoding="utf-8"))

    def sheet(self):
        """Return the advice sheet's paragraphs, and the rows of its tables."""
        file = docx.Document(self.folder / "advice.docx")
        rows = [[cell.text for cell in row.cells] for table in file.tables for row in table.rows]
        return [paragraph.text for paragraph in file.paragraphs], rows

    def pdf_pages(self):
        """Return the text of each page, with single spaces between its words."""
        if shutil.which("pdftotext") is None:
            pytest.skip("pdftotext is not installed (Debian's package poppler-utils)")
        command = ["pdftotext", "-raw", self.folder / "report.pdf", "-"]
        text = subprocess.run(command, capture_output=True, check=True).stdout.decode()
        return [" ".join(page.split()) for page in text.split("\f")[:-1]]


def _hostile(root):
    """The simulated stock, in Spanish, with markup for every name."""
    table = pd.read_csv(root / "data/simulated.csv")
    rate = table.catch / table.pop("effort")
    table[HOSTILE[0]], table[HOSTILE[1]] = table.pop("survey"), rate.where(table.index % 2 == 0)
    table[HOSTILE[2]] = rate.where(table.index % 2 == 1)
    settings = {
        "name": " ".join(HOSTILE),
        "unit": HOSTILE[3],
        "source": "</script><!-- {level} {{ 1 + 1 }}",
        "language": "es",
        "columns": {"indices": HOSTILE[:3]},
        "sampler": _QUICK["sampler"],
        "risk": {"advice_year": int(table.year.max()) + 3},
    }
    return harvestfit.read_stock(table, settings=settings)


def _sparse(root):
    """Thirteen indices, each too short for the simple fits, and discrete Pella–Tomlinson growth."""
    table = pd.read_csv(root / "data/simulated.csv")
    rate = table.catch / table.pop("effort")
    del table["survey"]
    for number in range(13):
        table[f"survey {number}"] = rate.where(table.index % 13 == number)
    model = {"growth": "pella-tomlinson", "shape": 3.0, "dynamics": "discrete"}
    return harvestfit.read_stock(table, settings=_QUICK | {"model": model})


def _fox(root):
    settings = _QUICK | {"model": {"growth": "fox"}}
    return harvestfit.read_stock(root / "data/simulated.csv", settings=settings)


def _overfished(root):
    """The simulated stock at its lowest, with a filled catch, an unused index and past advice."""
    table = pd.read_csv(root / "data/simulated.csv").query("year <= 2000")
    table.loc[table.year == 1990, "catch"] = None
    table["spare"] = np.sqrt(table.survey) + table.year % 3
    settings = {
        "unit": "t",
        "caveats": ["Discards are not in this catch."],
        "table": {"missing_catch": "interpolate"},
        "columns": {"indices": ["survey", "spare"]},
        "index": {"spare": {"use": False}},
        "advice": {"past": {1999: 80, 2000: 50}},
    }
    return harvestfit.read_stock(table, settings=_QUICK | settings)


def _anchovy(root):
    settings = tomllib.loads((root / "data/anchovy.toml").read_text(encoding="utf-8"))
    return harvestfit.read_stock(root / "data/anchovy.csv", settings | {"sampler": {"ess": 400}})


def _extras(root):
    """A shape for each draw, estimated creep, and a covariate with a stated future."""
    table = pd.read_csv(root / "data/simulated.csv")
    table["warmth"] = np.sin(table.year)
    settings = {
        "model": {"growth": "pella-tomlinson", "shape": {"median": 1.6, "log_sd": 0.3}},
        "index": {"cpue": {"creep": {"range": [0.0, 0.04]}}},
        "covariate": {"warmth": {"future": [30.0, 30.0]}},
    }
    return harvestfit.read_stock(table, settings=_QUICK | settings)


def _catch_only(root):
    table = pd.read_csv(root / "data/simulated.csv")[["year", "catch"]]
    return harvestfit.read_stock(table, settings=_QUICK)


def _grid(root):
    """Two scenarios, and a third that cannot be fitted."""
    scenarios = {
        "base": {"weight": 3},
        "fox": {"model": {"growth": "fox"}},
        "absurd": {
            "model": {"growth": "pella-tomlinson", "shape": 10},
            "priors": {"r": {"median": 10, "log_sd": 0.001}},
        },
    }
    return harvestfit.read_stock(
        root / "data/simulated.csv", settings=_QUICK | {"scenario": scenarios}
    )


def _without_refits(stock):
    fits = assessment.fit_all(stock, Stopwatch())
    verdict = judge((convergence.check(Review(fits.state_space, fits.state_space.sampling)),))
    files = writing.fit_files(fits, fits.summary() | {"verdict": verdict.summary("en")})
    files |= writing.table_files(stock) | assessment.risk_stage(stock, files, Stopwatch())
    return Assessment(writing.store(stock, files, {}))


_CHECKED = {"anchovy": _anchovy, "hostile": _hostile, "catch_only": _catch_only, "grid": _grid}
_UNCHECKED = {"sparse": _sparse, "fox": _fox, "extras": _extras, "overfished": _overfished}
_QUICK = {
    "sampler": {"ess": 400},
    "risk": {"horizons": [3, 20], "quotas": [0, 100, 160], "efforts": [0.1, 0.3, 0.7]},
}
_TYPED = """
[parameters]
r = {{ median = 0.5, log_sd = 0.3 }}
K = 1000
population = {{ range = {population} }}
year = 2030
process_error = 0.15
[risk]
horizons = [3, 15]
quotas = [0, 20, 100, 160]
efforts = [0.1, 0.3, 0.7]
"""
_SETTINGS = {
    "typed": _TYPED.format(population=[300, 700]),
    "collapsed": _TYPED.format(population=[30, 90]),
    "exact": """
name = "A very long name, and a longer word: %s"
parameters = { r = 0.08, K = 400000, population = 70000, year = 1976 }
risk = { quotas = [0, 4000, 8000], efforts = [0.04, 0.1], schedule = [1000, 2000], extinct = 1 }
economics = { prices = [10.0], price_slopes = [0.001], costs = [50.0], firms = 3 }
"""
    % ("W" * 120),
}


@pytest.fixture(scope="session")
def hostile_names():
    return HOSTILE


@pytest.fixture(scope="session")
def assessed(root, tmp_path_factory):
    @cache
    def assess(name):
        if build := _CHECKED.get(name):
            return harvestfit.assess(build(root))
        if build := _UNCHECKED.get(name):
            return _without_refits(build(root))
        path = root / "data" / f"{name}.toml"
        if name in _SETTINGS:
            path = tmp_path_factory.mktemp("settings") / f"{name}.toml"
            path.write_text(_SETTINGS[name], encoding="utf-8")
        return harvestfit.assess(harvestfit.read_stock(path))

    return assess


@pytest.fixture(scope="session")
def report(assessed, tmp_path_factory):
    @cache
    def save(name):
        folder = tmp_path_factory.mktemp("report") / name
        assessed(name).save(folder)
        return Report(folder)

    return save


@pytest.fixture(scope="session")
def edited(assessed):
    """Return a stock's report after ``change`` has altered a copy of its summary."""

    def edit(name, change):
        summary = assessed(name).summary()
        change(summary)
        files = assessed(name).stored.files | {"summary.json": json.dumps(summary).encode()}
        return StockReport(Stored(files))

    return edit


@pytest.fixture
def visit(chromium):
    """Open a report. The test fails on any error, dialog or request for another file."""
    context, faults = chromium.new_context(offline=True), []

    def open_page(report, width=1366, height=660):
        page, address = context.new_page(), (report.folder / "report.html").as_uri()
        page.set_viewport_size({"width": width, "height": height})
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: faults.append(message.text))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        own = address, "data:", "blob:"
        page.on("request", lambda r: r.url.startswith(own) or faults.append(r.url))
        page.goto(address)
        return page

    yield open_page
    context.close()
    assert faults == []
