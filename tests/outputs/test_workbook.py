"""The workbook, as LibreOffice recalculates it."""

import csv
import json
import math

import numpy as np
import pytest
from openpyxl import load_workbook

from harvestfit import theory
from harvestfit.report.brief import brief
from harvestfit.report.stock_report import StockReport
from harvestfit.report.workbook import formulas, workbook_of
from harvestfit.report.workbook.evaluate import evaluate
from harvestfit.results import Stored
from harvestfit.text import say

R, K = 0.08, 400_000
# The starting stock, the harvest, and the regime and outcome that the sheet should name.
QUOTAS = [
    (70_000, 3000, "below_msy", "rises"),
    (70_000, 6000, "below_msy", "dies"),
    (70_000, 4620, "below_msy", "stays"),
    (500_000, 0, "below_msy", "falls"),
    (70_000, 8000, "at_msy", "dies"),
    (300_000, 8000, "at_msy", "falls"),
    (70_000, 8000.01, "above_msy", "dies"),
    (450_000, 20_000, "above_msy", "dies"),
]
EFFORTS = [
    (70_000, 0.02, "below_fmsy", "rises"),
    (70_000, 0.04, "at_fmsy", "rises"),
    (300_000, 0.06, "above_fmsy", "falls"),
    (70_000, 0.08, "above_r", "dies"),
    (70_000, 9.0, "above_r", "dies"),
]
TYPED = {
    **{
        (policy, case): ("en", {"policy": policy, "starting_stock": case[0], policy: case[1]})
        for policy, cases in (("quota", QUOTAS), ("effort", EFFORTS))
        for case in cases
    },
    "spanish": ("es", {"policy": "quota", "starting_stock": 70_000, "quota": 8000}),
    "nonsense": ("en", {"policy": "quota", "capacity": "many"}),
}


def place(book, name):
    ((sheet, cells),) = book.defined_names[name].destinations
    return book[sheet][cells.replace("$", "")]


def number(book, name, blank=math.nan):
    value = place(book, name).value
    return blank if value in (None, "") else value


def path_of(book):
    return np.array([[cell.value for cell in row] for row in place(book, "path")], float).T


def values_of(sheet):
    return [value for row in sheet.values for value in row if value is not None]


def close(expected):
    if isinstance(expected, str | bool):
        return expected
    return pytest.approx(expected, rel=1e-8, abs=1e-6, nan_ok=True)


def printed(amount):
    return float(f"{amount:.3g}")


def written(assessment, path, **changes):
    summary = json.dumps(assessment.summary() | changes).encode()
    report = StockReport(Stored(assessment.stored.files | {"summary.json": summary}))
    path.write_bytes(workbook_of(report, brief(report)))
    return path


@pytest.fixture(scope="module")
def opened(whale, anchovy, simulated, names, libreoffice, tmp_path_factory):
    """Every workbook that needs LibreOffice, opened in one go."""
    folder, files = tmp_path_factory.mktemp("books"), {}
    books = {
        language: load_workbook(written(whale, folder / f"{language}.xlsx", language=language))
        for language in ("en", "es")
    }
    for key, (language, inputs) in TYPED.items():
        book, files[key] = books[language], folder / f"{len(files)}.xlsx"
        policy = say(language, f"workbook.policy.{inputs['policy']}")
        typed = {"growth_rate": R, "capacity": K, "time_span": 150, **inputs, "policy": policy}
        for name, value in typed.items():
            place(book, name).value = value
        book.save(files[key])
    for name in (*names, "_x0041_", "<r>x</r>"):
        files[name] = written(whale, folder / f"{len(files)}.xlsx", stock=name, unit=name)
    files["anchovy"] = written(anchovy, folder / "anchovy.xlsx")
    for key, assessment in ("whale", whale), ("simulated", simulated()), ("unfit", anchovy):
        files[key] = written(assessment, folder / f"{key}.xlsx")
        load_workbook(files[key]).save(files[key])  # This drops the saved results.
    return dict(zip(files, libreoffice(list(files.values())), strict=True))


def assert_named(book, regime, outcome, language="en"):
    assert place(book, "regime").value == say(language, f"workbook.words.{regime}")
    assert place(book, "outcome").value == say(language, f"workbook.words.{outcome}")


@pytest.mark.parametrize("case", QUOTAS, ids=str)
def test_a_quota_follows_the_theory(opened, case):
    book, (start, quota, *words) = opened["quota", case], case
    times, stock = path_of(book)
    assert times == close(np.linspace(0, 150, 101))
    assert stock == close(theory.quota_stock(R, K, start, quota, times))
    extinction = theory.extinction_time(R, K, start, quota)
    assert number(book, "extinction_time", math.inf) == close(extinction)
    assert number(book, "stable_level") == close(theory.stable_equilibrium(R, K, quota))
    assert number(book, "tipping_point") == close(theory.unstable_equilibrium(R, K, quota))
    assert number(book, "survivable_quota") == close(theory.max_safe_quota(R, K, start))
    assert number(book, "msy") == close(theory.msy(R, K))
    assert_named(book, *words)


@pytest.mark.parametrize("case", EFFORTS, ids=str)
def test_an_effort_follows_the_theory(opened, case):
    book, (start, effort, *words) = opened["effort", case], case
    times, stock = path_of(book)
    assert stock == close(theory.effort_stock(R, K, start, effort, times))
    last_animal = theory.effort_time_to_level(R, K, start, effort, 1)
    assert number(book, "extinction_time", math.inf) == close(last_animal)
    assert number(book, "stable_level", 0) == close(theory.effort_equilibrium(R, K, effort))
    assert number(book, "steady_catch", 0) == close(theory.effort_yield(R, K, effort))
    assert_named(book, *words)


def test_the_spanish_sheet_kills_the_fin_whale_in_the_published_time(opened):
    assert number(opened["spanish"], "extinction_time") == pytest.approx(13.46, abs=0.005)
    assert_named(opened["spanish"], "at_msy", "dies", "es")


def test_a_bad_input_is_named_and_gives_no_result(opened):
    book = opened["nonsense"]
    assert place(book, "regime").value == "An input is missing or out of range"
    assert math.isnan(number(book, "msy"))


@pytest.mark.parametrize("key", ["whale", "simulated", "unfit"])
def test_the_saved_results_are_those_that_libreoffice_works_out(
    opened, whale, simulated, anchovy, tmp_path, key
):
    assessment = {"whale": whale, "simulated": simulated(), "unfit": anchovy}[key]
    path = written(assessment, tmp_path / "book.xlsx")
    live, saved = (load_workbook(path, data_only=only)["What if"] for only in (False, True))
    cells = [cell.coordinate for row in live for cell in row if cell.data_type == "f"]
    ours, theirs = ([s[at].value or 0 for at in cells] for s in (saved, opened[key]["What if"]))
    assert sum(map(bool, ours)) > 200 and ours == [*map(close, theirs)]


@pytest.mark.parametrize("key", [key for key in TYPED if isinstance(key, tuple)], ids=str)
def test_every_branch_of_the_formulas_is_worked_out_as_libreoffice_does(opened, key):
    book = opened[key]

    def cell(name):
        value = place(book, name).value
        return "" if value is None else value

    def words(word):
        return say("en", f"workbook.{'policy' if word in ('quota', 'effort') else 'words'}.{word}")

    for name, formula in formulas.NAMED.items():
        assert evaluate(formula, cell, words) == close(cell(name)), name
    for time, stock in path_of(book).T[::10]:
        assert evaluate(formulas.stock_at(repr(float(time))), cell, words) == close(stock)


def test_no_cell_is_an_error(opened):
    cells = (c for book in opened.values() for sheet in book for row in sheet for c in row)
    assert [cell.value for cell in cells if cell.data_type == "e"] == []


def test_names_stay_text(opened, names):
    for name in (*names, "_x0041_", "<r>x</r>"):
        book = opened[name]
        assert {sheet["A1"].value for sheet in book} == {name}
        assert place(book, "capacity").offset(0, 1).value == name
    assert {"=1+1", "=2+2", "Catch (=3+3)"} <= set(values_of(opened["anchovy"]["Data"]))


def test_control_characters_are_shown(anchovy, tmp_path):
    name = "a\x00b\x1b\uffff"
    book = load_workbook(written(anchovy, tmp_path / "book.xlsx", stock=name, unit=name))
    assert {"a␀b␛\ufffd", "Catch (a␀b␛\ufffd)"} <= set(values_of(book["Data"]))


@pytest.mark.parametrize("language", ["en", "es"])
def test_an_unfit_stock_is_an_illustration_on_every_sheet(anchovy, whale, tmp_path, language):
    warning = say(language, "workbook.illustration")
    unfit = load_workbook(written(anchovy, tmp_path / "unfit.xlsx", language=language))
    assert [sheet["A2"].value for sheet in unfit] == [warning] * 8
    assert say(language, "headlines.trust.unfit") in values_of(unfit.worksheets[0])
    advised = load_workbook(written(whale, tmp_path / "advised.xlsx", language=language))
    assert not any(warning in values_of(sheet) for sheet in advised)


def test_an_unfit_stock_has_its_stopgap_and_nothing_like_advice(anchovy, tmp_path):
    book = load_workbook(written(anchovy, tmp_path / "book.xlsx"))
    summary, shown = anchovy.summary(), values_of(book["Summary"])
    assert book.sheetnames[:5] == ["Summary", "What if", "Data", "Trajectory", "Checks"]
    stopgap = summary["stopgap"]
    assert {printed(stopgap["catch"]), *stopgap["working"].values()} <= set(shown)
    assert printed(summary["estimates"]["MSY"]["q50"]) not in shown
    assert not {"msy", "no_fall_quota", "survivable_quota"} & set(book.defined_names)
    assert number(book, "quota") == printed(stopgap["catch"])


def test_the_options_matrices_and_rules_are_the_summarys(simulated, tmp_path):
    summary = simulated().summary()
    book = load_workbook(written(simulated(), tmp_path / "book.xlsx"))
    for sheet, key, column, name in (
        ("Catch options", "catch_options", 1, "catch"),
        ("Catch options", "catch_options", 7, "p_below_limit"),
        ("Rules", "rules", 2, "p_below_limit"),
        ("Rules", "rules", 6, "mean_catch"),
    ):
        stored = [row[name] for row in summary[key] if row.get("world", "fitted") == "fitted"]
        shown = [row[column] for row in book[sheet].values][-len(stored) :]
        assert shown == ([*map(printed, stored)] if "catch" in name else stored)
    matrices = [row for row in book["Kobe matrices"].values if row[0] == 8]
    cells = [row for row in summary["kobe_matrix"] if row["quota"] == 8]
    for row, name in zip(
        matrices, ("p_not_overfishing", "p_not_overfished", "p_green"), strict=True
    ):
        assert list(row[1 : len(cells) + 1]) == [cell[name] for cell in cells]


def test_a_stock_from_parameters_starts_from_its_advice(whale, tmp_path):
    book = load_workbook(written(whale, tmp_path / "book.xlsx"))
    advice = whale.summary()["advice"]["catch"]
    assert not {"Data", "Trajectory", "Checks"} & set(book.sheetnames)
    assert printed(advice) in values_of(book["Summary"])
    assert number(book, "starting_stock") == 70_000
    assert number(book, "quota") == printed(advice)
    (chart,) = book["What if"]._charts
    first, *_, last = (row[1].row for row in place(book, "path"))
    assert chart.series[0].yVal.numRef.f == f"'What if'!$B${first}:$B${last}"


def test_another_growth_law_keeps_its_msy_and_says_so(whale, tmp_path):
    summary = whale.summary()
    estimates = summary["estimates"] | {"MSY": dict.fromkeys(summary["estimates"]["MSY"], 12_000)}
    fox = {"model": summary["model"] | {"shape": 1}, "estimates_model_only": estimates}
    book = load_workbook(written(whale, tmp_path / "book.xlsx", **fox))
    assert theory.msy(number(book, "growth_rate"), number(book, "capacity")) == close(12_000)
    assert say("en", "workbook.whatif.other_model") in values_of(book["What if"])


@pytest.mark.parametrize(
    ("sheet", "file", "columns"),
    [
        ("Data", "table.csv", ["year", "catch", "effort", "cpue", "'=2+2"]),
        ("Trajectory", "trajectory.csv", ["year", "B_q50", "B_q025", "B_q975", "B_Bmsy_q50"]),
        ("Residuals", "residuals.csv", [None, "year", "observed", "fitted", None, "one_step"]),
        ("Retrospective", "retrospective.csv", [None, "last_year", "year", "B_Bmsy", "F_Fmsy"]),
        ("Deviations", "deviations.csv", ["year", "q025", "q05", "q25", "q50"]),
        ("Risk", "risk.csv", [None, None, "horizon", "p_extinct", "p_collapse", "p_below_limit"]),
    ],
)
def test_sheets_hold_the_stored_tables(results, sheet, file, columns):
    folder = results / ("whale" if sheet == "Risk" else "anchovy")
    with (folder / file).open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table))
    assert rows
    cells = list(load_workbook(folder / "workbook.xlsx")[sheet].values)
    for row, shown in zip(rows, cells[-len(rows) :], strict=True):
        for column, value in zip(columns, shown, strict=False):
            assert column is None or value == pytest.approx(float(row[column]))
