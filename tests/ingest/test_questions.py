"""A question is data: a terminal and a page can each show it, and each choice answers it."""

import pickle

import openpyxl
import pytest

from harvestfit.errors import Choice, InputError, Place, Question
from harvestfit.ingest import read_stock
from harvestfit.ingest.preview import preview
from harvestfit.text import message


def test_a_terminal_shows_each_choice_with_its_settings():
    def label(text):
        return message("common.as_is", text=text)

    choices = [
        Choice(label("Add"), {"columns": {"catch": ["a", "b"], "effort": None}}),
        Choice(label("Low"), {"index": {"my survey": {"zeros": "low"}}}),
        Choice(label("Unit"), {"unit": "t"}, typed=("unit",)),
        Choice(label("Mend it")),
    ]
    question = Question(label("why?"), Place("t.csv", row=2), choices, "t.toml")
    assert str(pickle.loads(pickle.dumps(question))).splitlines() == [
        "t.csv, row 2: why?",
        '  - Add: set catch = ["a", "b"] under [columns] and remove effort under [columns] '
        "in t.toml.",
        '  - Low: set zeros = "low" under [index."my survey"] in t.toml.',
        '  - Unit: for instance, set unit = "t" above the first [section] in t.toml.',
        "  - Mend it.",
    ]
    assert question.stated("es") == "t.csv, fila 2: why?"
    stated = {"columns": {"effort": ["e"], "ignore": ["x"]}}
    assert choices[0].applied_to(stated) == {"columns": {"catch": ["a", "b"], "ignore": ["x"]}}


def test_a_preview_has_the_cells_the_roles_and_the_question_or_the_stock(table, wide):
    path = wide({"effort": table.effort, "port": ["Ilo"] * 12, "price": table.survey})
    shown = preview([path])
    (asked,) = shown.stocks
    assert shown.grids[0].rows[1].cells == ["2001", "100.5", "10", "Ilo", "5.0"]
    roles = {candidate.column.title: candidate.role for candidate in asked.columns}
    assert roles == {"catch": "catch", "effort": "effort", "port": "label", "price": "open"}
    (answered,) = preview([path], asked.error.choices[0].applied_to({})).stocks
    table.check(answered.stock)
    assert answered.columns[-1].role == "ignored" and asked.stock is answered.error is None


def test_a_preview_shows_the_cells_of_a_file_with_no_table(table, save):
    shown = preview([save(table.text(y2004="20O4,300,41"))])
    assert shown.error.place.row == 5 and shown.grids[0].rows[4].cells[0] == "20O4"


def test_errors_are_in_the_stock_s_language(table, refusal):
    spanish = {"language": "es"}
    assert 'fila 5 (año 2004), "catch": "x1" no es' in refusal(
        table.text(y2004="2004,x1,4"), spanish
    )
    assert 'ponga missing_catch = "zero" bajo [table]' in refusal(table.text(y2004=None), spanish)


def test_a_huge_or_a_far_cell_is_named(table, refusal, tmp_path):
    assert "row 5, column C: this cell" in refusal(table.text(y2004="2004,3," + "é" * 10_000_000))
    book = openpyxl.Workbook()
    for row in [["year", "catch", "effort"], *table.rows()]:
        book.active.append(row)
    book.active["XFD1048576"] = "x"
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(InputError, match="row 1048576, column XFD"):
        read_stock(tmp_path / "t.xlsx")


def test_a_catch_that_is_all_text_is_named(refusal):
    error = refusal("year,catch,effort\n" + "".join(f"{2001 + n},high,{9 + n}\n" for n in range(6)))
    assert 'row 2 (year 2001), "catch": "high" is not a number' in error


def test_too_many_quotas(table, refusal):
    error = refusal(table.text(), {"risk": {"quotas": list(range(20_000))}})
    assert "At most 200 quotas" in error and len(error) < 120


def test_a_tilde_is_the_home_folder(table, save, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("USERPROFILE", str(tmp_path))
    save(table.text())
    save('name = "hake"', "s.toml")
    assert read_stock("~/t.csv", "~/s.toml").name == "hake"
