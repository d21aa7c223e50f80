"""The index page, in a real browser, and ``portfolio.csv``."""

import csv
import json
import re

import numpy as np
import pytest

from harvestfit.report.portfolio import write_portfolio
from harvestfit.text import say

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
        summary["status"] |= {"p_overfished": 1 / (1 + size**4), "p_collapsed": 0}
        summary["status"]["B_Bmsy"]["q50"], summary["estimates"]["F_Fmsy"]["q50"] = size, pressure
        if n % 5:
            summary["verdict"]["level"] = "fit" if n % 2 else "caution"
            summary["stopgap"] = None
            summary["advice"] = summary_of("whale")["advice"] | {"catch": rng.uniform(1, 2000)}
        store(results, folder, summary)
    store(results, "whale", summary_of("whale"))
    store(results, "broken", summary_of("whale"))
    write_portfolio(results, [*folders, "whale"], {"broken": CAUSE})
    return results


@pytest.fixture(scope="module")
def index(on_a_phone, study):
    with on_a_phone(study / "index.html") as page:
        yield page


@pytest.fixture
def page(index):
    """The index, with every stock shown."""
    yield index
    if index.is_visible("#show-all"):
        index.click("#show-all")


def shown(page):
    return page.locator("#stocks tbody tr:not([hidden]) .name").all_text_contents()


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
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.get_attribute("html", "lang") == rows_of(study)[1]["language"]


def test_names_and_units_stay_text(page, names):
    assert set(names) <= set(page.locator("#stocks a.name").all_inner_texts())
    assert set(names) <= set(page.locator("#stocks .unit").all_inner_texts())


def test_links_reach_each_report(browser, page, names):
    report, links = browser.new_page(), page.locator("#stocks a.name")
    addresses = dict(links.evaluate_all("links => links.map(a => [a.textContent, a.href])"))
    for folder, name in zip(FOLDERS, [*names, "W" * 200], strict=True):
        report.goto(addresses[name])
        assert report.title() == folder.encode().hex()
    report.close()


def test_headings_sort_by_mouse_and_keyboard(page):
    buttons = page.locator("#stocks thead button")
    buttons.nth(7).click()
    *pressures, whale = column(page, 8)
    assert pressures == sorted(pressures) and whale is None
    buttons.nth(7).press("Enter")
    assert column(page, 8) == [*reversed(pressures), None]
    buttons.first.press("Enter")
    assert column(page, 1) == list(range(1, 152))


def test_the_kobe_plot_counts_each_quarter(study, page):
    rows = [row for row in rows_of(study) if row["F_Fmsy"]]
    red = sum(float(row["B_Bmsy"]) < 1 < float(row["F_Fmsy"]) for row in rows)
    figure = page.locator("figure [role=img]")
    counts = [part.rpartition(": ")[2] for part in figure.get_attribute("aria-label").split(". ")]
    assert counts[1:3] == ["150", str(red)]


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing(page, violations, theme):
    page.fill("[name=search]", "stock-14")  # Rows are alike, and axe is slow over long tables.
    assert violations(page, theme) == []


def test_a_search_ignores_case_and_accents(page):
    page.fill("[name=search]", "ANO co")
    assert shown(page) == ['Añó & "co"']
    assert page.inner_text("#shown").split()[-3::2] == ["1", "151"]


def test_filters_choose_by_state_and_by_trust(study, page):
    page.select_option("[name=state]", "overfished")
    page.select_option("[name=trust]", "fit")
    fit = [row for row in rows_of(study) if row["verdict"] == "fit"]
    overfished = {row["name"] for row in fit if float(row["p_overfished"]) >= 0.6}
    assert 0 < len(overfished) < len(fit) and set(shown(page)) == overfished
    page.click("#show-all")
    assert len(shown(page)) == 151


def test_choices_survive_going_back_and_a_link_back(on_a_phone, study):
    with on_a_phone(study / "index.html") as page:
        page.fill("[name=search]", "stock-1")
        page.select_option("[name=trust]", "caution")
        page.locator("#stocks thead button").nth(5).dblclick()
        before, address = shown(page), page.url
        assert 1 < len(before) < 50
        for way_back in page.go_back, lambda: page.goto((study / "index.html").as_uri()):
            page.locator("#stocks a.name:visible").first.click()
            page.wait_for_url("**/report.html")
            way_back()
            assert shown(page) == before and page.input_value("[name=search]") == "stock-1"
        page.evaluate("sessionStorage.clear()")
        page.goto(address)
        assert shown(page) == before


def test_colour_tells_the_state_and_never_the_trust(study, page):
    language = rows_of(study)[1]["language"]
    worst = page.locator("tr[data-trust=fit][data-state~=overfished]").first
    assert worst.locator(".good").count() == 0
    assert worst.locator(".bad").inner_text() == say(language, "report.status.overfished")
    assert say(language, "portfolio.trust.fit") in worst.inner_text()


def test_an_unfit_stock_shows_its_stopgap_as_one_and_no_msy(study, page, anchovy):
    row, catch = rows_of(study)[1], anchovy.summary()["stopgap"]["catch"]
    assert (row["advice"], float(row["stopgap"])) == ("", catch)
    unfit = page.locator("tr[data-trust=unfit]")
    assert unfit.locator(".stopgap").count() == page.locator(".stopgap").count() == 30
    amounts = unfit.locator("[data-unit]").evaluate_all("all => all.map(c => +c.dataset.sort)")
    assert amounts == [catch] * 30


def test_only_files_that_exist_are_linked(summary_of, tmp_path):
    for folder in "whole", "bare":
        store(tmp_path, folder, summary_of("whale"))
    (tmp_path / "whole" / "report.pdf").touch()
    (tmp_path / "bare" / "report.html").unlink()
    write_portfolio(tmp_path, ["whole", "bare"], {})
    links = re.findall('<a [^>]*href="([^"#]+)"', (tmp_path / "index.html").read_text("utf-8"))
    assert links == ["whole/report.html", "whole/report.pdf", "portfolio.csv"]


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
