"""The index page, in a real browser, and ``portfolio.csv``."""

import csv
import json
import shutil

import numpy as np
import pytest

from harvestfit.report.portfolio import write_portfolio

FOLDERS = ("cod north", "añó", 'it\'s "it"', "no #1", "50%25 & ?")
CAUSE = "data/broken.csv, row 7: <b>abc</b> is not a number."


def store(results, folder, summary):
    (results / folder).mkdir()
    (results / folder / "summary.json").write_text(json.dumps(summary))
    (results / folder / "report.html").write_text(f"<title>{folder.encode().hex()}</title>")


def rows_of(results):
    with (results / "portfolio.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module", params=["en", "es"])
def study(request, summary_of, names, tmp_path_factory):
    """150 made-up stocks, one from parameters, and one that failed after an earlier success."""
    results, rng = tmp_path_factory.mktemp("study"), np.random.default_rng(1)
    folders = [*FOLDERS, *(f"stock-{n}" for n in range(len(FOLDERS), 150))]
    labels = [*names, "W" * 200]
    for n, folder in enumerate(folders):
        summary = summary_of("anchovy") | {"language": request.param, "unit": "t", "stock": folder}
        if n < len(labels):
            summary["stock"] = summary["unit"] = labels[n]
        size, pressure = rng.lognormal(0, 0.8, 2)
        summary["status"] |= {"p_overfished": 1 / (1 + size**4)}
        summary["status"]["B_Bmsy"]["q50"], summary["estimates"]["F_Fmsy"]["q50"] = size, pressure
        if n % 5:
            summary["verdict"]["level"] = "fit" if n % 2 else "caution"
            summary["advice"] = summary_of("whale")["advice"] | {"catch": rng.uniform(1, 2000)}
        store(results, folder, summary)
    store(results, "whale", summary_of("whale"))
    store(results, "broken", summary_of("whale"))
    write_portfolio(results, [*folders, "whale"], {"broken": CAUSE})
    return results


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium")):
        pytest.skip("chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture(scope="module")
def page(browser, study):
    """The index on a phone. At the end, nothing may have gone wrong or left the machine."""
    page, faults = browser.new_page(viewport={"width": 375, "height": 700}), []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda r: r.url.startswith(("file:", "data:")) or faults.append(r.url))
    page.goto((study / "index.html").as_uri())
    yield page
    page.close()
    assert faults == []


def column(page, number):
    cells = page.locator(f"#stocks tbody tr > :nth-child({number})")
    return cells.evaluate_all("cells => cells.map(c => c.dataset.sort ? +c.dataset.sort : null)")


def test_the_worst_come_first(study):
    rows = rows_of(study)
    assert [row["verdict"] for row in rows[:31]] == ["failed"] + ["unfit"] * 30
    chances = [float(row["p_overfished"]) for row in rows[31:]]
    assert len(chances) == 121 and chances == sorted(chances, reverse=True)
    assert all(bool(row["advice"]) == (row["verdict"] in ("fit", "caution")) for row in rows)


def test_a_failure_shows_its_cause_and_nothing_of_last_time(study, page):
    filled = {key: value for key, value in rows_of(study)[0].items() if value}
    assert filled == {"stock": "broken", "name": "broken", "verdict": "failed", "cause": CAUSE}
    assert page.locator("#failures :is(dt, dd)").all_inner_texts() == ["broken", CAUSE]
    assert page.locator('a[href^="broken"]').count() == 0


def test_the_page_fits_a_phone_in_the_language_of_most_stocks(study, page):
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert page.get_attribute("html", "lang") == rows_of(study)[1]["language"]


def test_names_and_units_stay_text(page, names):
    assert set(names) <= set(page.locator("#stocks th a").all_inner_texts())
    assert set(names) <= set(page.locator("#stocks .unit").all_inner_texts())


def test_links_reach_each_report(browser, page, names):
    report, links = browser.new_page(), page.locator("#stocks th a")
    addresses = dict(links.evaluate_all("links => links.map(a => [a.textContent, a.href])"))
    for folder, name in zip(FOLDERS, [*names, "W" * 200], strict=True):
        report.goto(addresses[name])
        assert report.title() == folder.encode().hex()
    report.close()


def test_headings_sort_by_mouse_and_keyboard(page):
    buttons = page.locator("#stocks thead button")
    buttons.nth(5).click()
    *pressures, whale = column(page, 6)
    assert pressures == sorted(pressures) and whale is None
    buttons.nth(5).press("Enter")
    assert column(page, 6) == [*reversed(pressures), None]
    buttons.first.press("Enter")
    assert column(page, 1) == list(range(1, 152))


def test_the_kobe_plot_counts_each_quarter(study, page):
    rows = [row for row in rows_of(study) if row["F_Fmsy"]]
    red = sum(float(row["B_Bmsy"]) < 1 < float(row["F_Fmsy"]) for row in rows)
    figure = page.locator("figure img")
    assert figure.evaluate("image => image.naturalWidth") > 0
    counts = [part.rpartition(": ")[2] for part in figure.get_attribute("alt").split(". ")]
    assert counts[1:3] == ["150", str(red)]


def test_axe_finds_nothing_serious(page, root):
    axe = root / ".ci" / "node_modules" / "axe-core" / "axe.min.js"
    if not axe.is_file():
        pytest.skip("run `npm install --no-save --no-package-lock --prefix .ci axe-core`")
    # Rows are alike, and axe is slow over long tables, so it sees one in ten.
    hide = "(rows, hidden) => rows.forEach((row, n) => row.hidden = hidden && n % 10 > 0)"
    rows = page.locator("#stocks tbody tr")
    rows.evaluate_all(hide, True)
    page.evaluate(axe.read_text(encoding="utf-8"))
    found = page.evaluate("axe.run({ resultTypes: ['violations'] })")
    rows.evaluate_all(hide, False)
    assert found["passes"]
    assert [v["id"] for v in found["violations"] if v["impact"] in ("serious", "critical")] == []


@pytest.mark.parametrize("damage", ["", "{", "[]", '{"format": 1}', '{"format": 99}'])
def test_a_damaged_summary_fails_that_stock_alone(summary_of, tmp_path, damage):
    for folder in "good", "bad":
        store(tmp_path, folder, summary_of("whale"))
    (tmp_path / "bad" / "summary.json").write_text(damage)
    write_portfolio(tmp_path, ["good", "bad"], {})
    bad, good = rows_of(tmp_path)
    assert (bad["verdict"], good["verdict"]) == ("failed", "caution")
    assert "summary.json" in bad["cause"]


def test_a_removed_stock_is_not_listed(summary_of, tmp_path):
    store(tmp_path, "removed", summary_of("whale"))
    write_portfolio(tmp_path, [], {})
    assert rows_of(tmp_path) == []
    assert "no stocks" in (tmp_path / "index.html").read_text(encoding="utf-8")


def test_no_spreadsheet_runs_a_name_from_a_csv_file(results, summary_of, libreoffice, tmp_path):
    formulas = ["=1+1", "+1+1", "-1+1", "@SUM(1)", " =1+1", "\t=1+1", "a\n=1+1", "a\r=1+1"]
    for n, name in enumerate(formulas):
        store(tmp_path, f"={n}+1", summary_of("whale") | {"stock": name, "unit": name})
    write_portfolio(tmp_path, [f"={n}+1" for n in range(len(formulas))], {"=9+9": "=1+1"})
    (tmp_path / "control.csv").write_text("name\n=1+1\n")
    files = [tmp_path / "control.csv", tmp_path / "portfolio.csv", results / "anchovy/table.csv"]
    control, portfolio, table = (list(book.active.values) for book in libreoffice(files))
    assert control[1] == (2,)
    assert table[0][4] == "'=2+2"
    assert len(portfolio) == len(formulas) + 2
    for row in (dict(zip(portfolio[0], row, strict=True)) for row in portfolio[1:]):
        assert all(isinstance(row[key] or "", str) for key in ("stock", "name", "unit", "cause"))
        assert "+" in row["stock"]
