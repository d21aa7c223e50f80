"""A few small assessed stocks, and the programs that people open results with."""

import csv
import json
import shutil
import subprocess
from contextlib import contextmanager
from functools import cache

import pandas as pd
import pytest

import harvestfit

NAMES = ("<script>alert(1)</script>", "=1+1", "#let x = $5_a$", 'Añó & "co"')
FEW_POLICIES = {"horizons": [5], "quotas": [8], "efforts": [0.04]}


@pytest.fixture(scope="session")
def names():
    """Text that a page, a spreadsheet or a typesetter could take for a command."""
    return NAMES


@pytest.fixture(scope="session")
def anchovy(root, tmp_path_factory):
    """The anchovy, which is unfit, with a formula for its name, unit and an index's name."""
    with (root / "data" / "anchovy.csv").open() as file:
        rows = list(csv.DictReader(file))
    table = tmp_path_factory.mktemp("data") / "anchovy.csv"
    lines = (f"{r['year']},{r['catch']},{r['boats']},{r['days']}," for r in rows)
    survey = (1e4 * float(r["catch"]) / int(r["boats"]) / int(r["days"]) for r in rows)
    body = "".join(f"{line}{value:.1f}\n" for line, value in zip(lines, survey, strict=True))
    table.write_text("year,catch,boats,days,=2+2\n" + body)
    settings = {
        "name": "=1+1",
        "unit": "=3+3",
        "columns": {"effort": ["boats", "days"], "indices": ["=2+2"]},
        "index": {"cpue": {"catchability": 2e-7}},
        "priors": {"resilience": "high"},
        "risk": FEW_POLICIES,
        "sampler": {"ess": 400},
    }
    return harvestfit.assess(harvestfit.read_stock(table, settings=settings))


@pytest.fixture(scope="session")
def whale(tmp_path_factory):
    """A stock from parameters alone, which gets advice."""
    file = tmp_path_factory.mktemp("data") / "whale.toml"
    file.write_text(
        'unit = "whales"\n'
        "[parameters]\nr = { range = [0.072, 0.088] }\nK = 400_000\npopulation = 70_000\n"
        "year = 1976\n"
        "[economics]\nprices = [3]\nprice_slopes = [1e-4]\ncosts = [100]\nfirms = 2\n"
        "[risk]\n" + "".join(f"{key} = {value}\n" for key, value in FEW_POLICIES.items())
    )
    return harvestfit.assess(harvestfit.read_stock(file))


@pytest.fixture(scope="session")
def simulated(root):
    """Assess the simulated example, which gets advice, as it stood in a given year."""

    @cache
    def assessed(years_back=0, **rule):
        table = pd.read_csv(root / "data" / "simulated.csv")
        settings = {"unit": "t", "sampler": {"ess": 400}, "risk": FEW_POLICIES | {"rule": rule}}
        return harvestfit.assess(harvestfit.read_stock(table[: len(table) - years_back], settings))

    return assessed


@pytest.fixture(scope="session")
def results(anchovy, whale, tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    for name in "index.html", "portfolio.csv":  # With these, a report links to the index.
        (folder / name).touch()
    anchovy.save(folder / "anchovy")
    whale.save(folder / "whale")
    return folder


@pytest.fixture(scope="session")
def summary_of(results):
    """Return a fresh copy of a stored summary, to alter."""
    return lambda stock: json.loads((results / stock / "summary.json").read_bytes())


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    """Open files in LibreOffice, which works out every formula, and return what it then holds."""
    from openpyxl import load_workbook

    if not (program := shutil.which("soffice")):
        pytest.skip("LibreOffice (soffice) is not installed")
    profile = f"-env:UserInstallation={tmp_path_factory.mktemp('profile').as_uri()}"

    def opened(files, *options):
        out = tmp_path_factory.mktemp("opened")
        convert = ["--headless", *options, "--convert-to", "xlsx", "--outdir", out]
        subprocess.run([program, profile, *convert, *files], check=True, capture_output=True)
        return [load_workbook(out / f"{file.stem}.xlsx", data_only=True) for file in files]

    return opened


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium")):
        pytest.skip("chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture(scope="module")
def on_a_phone(browser):
    """Open a file 360 pixels wide. At the end, nothing may have gone wrong or left the machine."""

    @contextmanager
    def opened(file):
        page, faults = browser.new_page(viewport={"width": 360, "height": 700}), []
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", faults.append)
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda r: r.url.startswith(("file:", "data:")) or faults.append(r.url))
        page.goto(file.as_uri())
        yield page
        page.close()
        assert faults == []

    return opened


@pytest.fixture(scope="session")
def violations(root):
    """Return what axe finds wrong with a page in the light or the dark theme."""
    axe = root / ".ci" / "node_modules" / "axe-core" / "axe.min.js"
    if not axe.is_file():
        pytest.skip("run `npm install --no-save --no-package-lock --prefix .ci axe-core`")

    def audit(page, theme):
        page.emulate_media(color_scheme=theme)
        paper = page.evaluate("getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0]")
        assert (int(paper) < 128) == (theme == "dark")
        page.evaluate(axe.read_text(encoding="utf-8"))
        report = page.evaluate("axe.run({ resultTypes: ['violations'] })")
        assert report["passes"]
        return [(fault["id"], fault["nodes"][0]["html"]) for fault in report["violations"]]

    return audit
