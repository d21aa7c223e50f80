"""The index page, in a real browser, and ``portfolio.csv``."""

import csv
import json
import re
import shutil
from itertools import groupby

import numpy as np
import pytest
from openpyxl import Workbook, load_workbook

from harvestfit.report.portfolio import write_portfolio
from harvestfit.text import say

FOLDERS = ("cod north", "añó", 'it\'s "it"', "no #1", "50%25 & ?")
CAUSE = "data/broken.csv, row 7: <b>abc</b> is not a number."
WAITING = {f"waiting-{n}": "Not assessed." for n in range(20)}
SUSPECT = {"series": "catch", "year": 1969, "value": 225, "expected": 22, "kind": "high"}
SUSPECT |= {"catch_with": 21, "catch_without": 9, "matters": True, "used": False, "decisive": True}
SUSPECT |= {"reason": "", "reason_message": {"key": "common.as_is", "values": {"text": ""}}}
BRIDGE = {"old": {"catch": 9}, "new": {"catch": 5}, "change": -4}
BRIDGE["parts"] = {"settings": 0, "revision": -5, "stock": 1}


def store(results, folder, summary):
    (results / folder).mkdir()
    (results / folder / "summary.json").write_text(json.dumps(summary))
    (results / folder / "report.html").write_text(f"<title>{folder.encode().hex()}</title>")


def rows_of(results):
    with (results / "portfolio.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module", params=[pytest.param("en", marks=pytest.mark.slow), "es"])
def study(request, summary_of, names, tmp_path_factory):
    """300 made-up stocks, one from parameters, and 21 failures, one after an earlier success."""
    results, rng = tmp_path_factory.mktemp("study"), np.random.default_rng(1)
    folders = [*FOLDERS, *(f"stock-{n}" for n in range(len(FOLDERS), 300))]
    labels, whale = [*names, "W" * 200], summary_of("whale")
    for n, folder in enumerate(folders):
        summary = summary_of("anchovy") | {"language": request.param, "stock": folder}
        summary["unit"] = ("t", "kg", "t", None)[n % 4]
        if n < len(labels):
            summary["stock"] = summary["unit"] = labels[n]
        size, pressure = rng.lognormal(0, 0.8, 2)
        summary["status"] |= {"p_overfished": 1 / (1 + size**4), "p_collapsed": 0}
        summary["status"]["B_Bmsy"]["q50"], summary["estimates"]["F_Fmsy"]["q50"] = size, pressure
        if n % 5:
            summary["verdict"]["level"] = "fit" if n % 2 else "caution"
            summary |= {key: whale[key] for key in ("stopgap", "options", "rules", "rule_test")}
            summary["advice"] = whale["advice"] | {"catch": rng.uniform(1, 2000), "change": -0.2}
        if n % 7 == 1:
            summary["past_advice"] = [{"year": 1973, "catch": 1000, "kind": "advice"}]
            summary["suspects"] = [SUSPECT]
        store(results, folder, summary)
        if n % 7 == 1:
            (results / folder / "change.json").write_text(json.dumps({"bridge": BRIDGE}))
    store(results, "whale", summary_of("whale"))
    store(results, "broken", summary_of("whale"))
    write_portfolio(results, [*folders, "whale"], {"broken": f"{results.parent}/{CAUSE}"} | WAITING)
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
    assert [row["verdict"] for row in rows[:81]] == ["failed"] * 21 + ["unfit"] * 60
    chances = [float(row["p_overfished"]) for row in rows[81:]]
    assert len(chances) == 241 and chances == sorted(chances, reverse=True)
    assert all(bool(row["advice"]) == (row["verdict"] in ("fit", "caution")) for row in rows)


def test_a_failure_shows_its_cause_and_nothing_of_last_time(study, page):
    filled = {key: value for key, value in rows_of(study)[0].items() if value}
    assert filled == {"stock": "broken", "name": "broken", "verdict": "failed", "cause": CAUSE}
    assert page.locator("#failures :is(dt, dd)").all_text_contents()[-2:] == ["broken", CAUSE]
    assert page.locator('a[href^="broken"]').count() == 0


@pytest.mark.parametrize("width", [1280, 1152, 800, 360])
def test_nothing_is_cut_off_in_the_language_of_most_stocks(study, page, width):
    page.set_viewport_size({"width": width, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    spill = "cells => cells.filter(c => c.scrollWidth > c.clientWidth + 1).map(c => c.outerHTML)"
    assert page.locator("#stocks :is(th, td)").evaluate_all(spill) == []
    assert page.get_attribute("html", "lang") == rows_of(study)[-1]["language"]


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
    buttons.last.click()
    *pressures, whale = column(page, 10)
    assert pressures == sorted(pressures) and whale is None
    buttons.last.press("Enter")
    assert column(page, 10) == [*reversed(pressures), None]
    buttons.first.press("Enter")
    assert column(page, 1) == list(range(1, 302))


def test_amounts_are_sorted_only_within_a_stated_unit(page):
    buttons = page.locator("#stocks thead button")
    buttons.nth(4).click()
    cells = page.locator("#stocks tbody tr > :nth-child(5)")
    rows = cells.evaluate_all("cells => cells.map(c => [c.dataset.unit, +c.dataset.sort])")
    groups = [(unit, [x for _, x in same]) for unit, same in groupby(rows, lambda row: row[0])]
    *stated, (no_unit, unsorted) = groups
    assert len(groups) == len(dict(groups)) == page.locator(".new-unit").count() + 1
    assert all(amounts == sorted(amounts) for _, amounts in stated)
    assert no_unit == "" and unsorted != sorted(unsorted)
    buttons.first.click()


@pytest.mark.parametrize("search", ["", "stock-14"])
def test_the_kobe_plot_shows_and_counts_the_stocks_that_the_filter_leaves(study, page, search):
    page.fill("[name=search]", search)
    rows = [row for row in rows_of(study) if row["F_Fmsy"] and search in row["stock"]]
    red = sum(float(row["B_Bmsy"]) < 1 < float(row["F_Fmsy"]) for row in rows)
    figure = page.locator("figure [role=img]")
    counts = [part.rpartition(": ")[2] for part in figure.get_attribute("aria-label").split(". ")]
    assert counts[1:3] == [str(len(rows)), str(red)]
    assert figure.locator(".mark:not(.hidden)").count() == len(rows) == (11 if search else 300)
    if search:
        numbers = figure.locator("[data-row]:not(.hidden) text").all_text_contents()
        ranks = page.locator("#stocks tbody tr:not([hidden]) > :first-child").all_inner_texts()
        assert sorted(numbers) == sorted(ranks)


@pytest.mark.parametrize(("theme", "width"), [("light", 1280), ("dark", 360)])
def test_axe_finds_nothing(study, on_a_phone, violations, theme, width):
    with on_a_phone(study / "index.html") as page:
        page.set_viewport_size({"width": width, "height": 700})
        page.click("#failures summary")
        # Rows are alike, and axe is slow over long tables.
        page.fill("[name=search]", "stock-14")
        page.locator("tr[hidden]").evaluate_all("rows => rows.forEach(row => row.remove())")
        assert violations(page, theme) == []


def test_a_search_ignores_case_and_accents(page):
    page.fill("[name=search]", "ANO co")
    assert shown(page) == ['Añó & "co"']
    assert page.inner_text("#shown").split()[-3::2] == ["1", "301"]


def test_filters_choose_by_state_and_by_trust(study, page):
    page.select_option("[name=state]", "overfished")
    page.select_option("[name=trust]", "fit")
    fit = [row for row in rows_of(study) if row["verdict"] == "fit"]
    overfished = {row["name"] for row in fit if float(row["p_overfished"]) >= 0.6}
    assert 0 < len(overfished) < len(fit) and set(shown(page)) == overfished
    page.click("#show-all")
    assert len(shown(page)) == 301


def test_choices_survive_going_back_and_a_link_back(on_a_phone, study, results):
    with on_a_phone(study / "index.html") as page:
        page.fill("[name=search]", "stock-1")
        page.select_option("[name=trust]", "caution")
        page.locator("#stocks thead button").nth(8).dblclick()
        before, address = shown(page), page.url
        assert 1 < len(before) < 100
        link = page.locator("#stocks a.name:visible").first
        folder = study / link.inner_text()
        shutil.copy(results / "whale" / "report.html", folder)
        for way_back in page.go_back, lambda: page.click('a[href*="index.html"]'):
            link.click()
            page.wait_for_url("**/report.html?*")
            way_back()
            page.wait_for_url(address)
            assert shown(page) == before and page.input_value("[name=search]") == "stock-1"
        page.goto(address)
        assert shown(page) == before


def test_colour_tells_the_state_and_never_the_trust(study, page):
    language = rows_of(study)[-1]["language"]
    worst = page.locator("tr[data-trust=fit][data-state~=overfished]").first
    assert worst.locator(".good").count() == 0
    assert worst.locator(".bad").inner_text() == say(language, "report.status.overfished")
    assert say(language, "portfolio.trust.fit") in worst.inner_text()


def test_an_unfit_stock_shows_its_stopgap_as_one_and_no_msy(study, page, anchovy):
    row, catch = rows_of(study)[21], anchovy.summary()["stopgap"]["catch"]
    assert (row["advice"], row["MSY"], float(row["stopgap"])) == ("", "", catch)
    unfit = page.locator("tr[data-trust=unfit]")
    assert unfit.locator(".stopgap").count() == page.locator(".stopgap").count() == 60
    amounts = unfit.locator("[data-unit][data-sort]").evaluate_all(
        "all => all.map(c => +c.dataset.sort)"
    )
    assert amounts == [catch] * 60


def test_a_suspect_value_and_the_change_since_the_last_advice_are_shown(study, page):
    (row,) = (row for row in rows_of(study) if row["stock"] == "stock-8")
    assert (row["suspects"], row["why"]) == ("catch 1969", "revision")
    assert float(row["change_from_advice"]) == pytest.approx(float(row["advice"]) / 1000 - 1)
    text = page.locator("tr[data-search='stock-8 stock-8']").inner_text()
    assert say(row["language"], "suspects.short", **SUSPECT) in text
    assert say(row["language"], "compare.cause.revision") in text


def test_the_workbook_has_every_row_rounded_as_the_page_has_it(study, page):
    rows, language = rows_of(study), rows_of(study)[-1]["language"]
    sheet = load_workbook(study / "portfolio.xlsx").active
    header, *cells = sheet.values
    assert {cell.data_type for line in sheet for cell in line} <= {"s", "n"}
    assert [line[0] for line in cells] == [row["name"].removeprefix("'") for row in rows]

    def column(name):
        at = header.index(say(language, f"portfolio.sheet.column.{name}"))
        return [line[at] for line in cells]

    catches = (row["advice"] or row["stopgap"] for row in rows)
    assert column("catch") == [float(f"{float(x):.3g}") if x else None for x in catches]
    for name in "MSY", "p_collapse":
        assert [x is None for x in column(name)] == [not row["advice"] for row in rows]
    assert column("notes")[0] == CAUSE


def test_a_workbook_that_is_edited_or_the_users_own_is_kept(tmp_path):
    def kept():
        write_portfolio(tmp_path, [], {})
        return sorted(load_workbook(f).active["A1"].value for f in tmp_path.glob("*-edited-*"))

    def save(book, text):
        book.active["A1"] = text
        book.save(tmp_path / "portfolio.xlsx")

    save(Workbook(), "mine")
    assert kept() == kept() == ["mine"]
    save(load_workbook(tmp_path / "portfolio.xlsx"), "edited")
    assert kept() == ["edited", "mine"]


def test_only_files_that_exist_are_linked(summary_of, tmp_path):
    for folder in "whole", "bare":
        store(tmp_path, folder, summary_of("whale"))
    (tmp_path / "whole" / "report.pdf").touch()
    (tmp_path / "bare" / "report.html").unlink()
    write_portfolio(tmp_path, ["whole", "bare"], {})
    links = re.findall('<a [^>]*href="([^"#]+)"', (tmp_path / "index.html").read_text("utf-8"))
    assert links == ["portfolio.xlsx", "portfolio.csv", "whole/report.html", "whole/report.pdf"]


@pytest.mark.parametrize("damage", ["", "{", "[]", '{"format": 1}', '{"format": 99}'])
def test_a_damaged_summary_fails_that_stock_alone(summary_of, tmp_path, damage):
    for folder in "good", "bad":
        store(tmp_path, folder, summary_of("whale"))
    (tmp_path / "bad" / "summary.json").write_text(damage)
    write_portfolio(tmp_path, ["good", "bad"], {})
    bad, good = rows_of(tmp_path)
    assert (bad["verdict"], good["verdict"]) == ("failed", "caution")
    assert "summary.json" in bad["cause"]


def test_the_quota_to_set_stands_beside_a_catch_that_is_partly_unrecorded(summary_of, tmp_path):
    summary = summary_of("whale")
    summary["advice"] |= {"catch": 1500, "recorded": 1000}
    store(tmp_path, "whale", summary)
    write_portfolio(tmp_path, ["whale"], {})
    said = say(summary["language"], "portfolio.table.recorded", quota=1000)
    assert said in (tmp_path / "index.html").read_text(encoding="utf-8")
    assert said in list(load_workbook(tmp_path / "portfolio.xlsx").active.values)[1]
    assert float(rows_of(tmp_path)[0]["recorded"]) == 1000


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
