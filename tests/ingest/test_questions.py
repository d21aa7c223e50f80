"""A question is data: a terminal and a page can each show it, and each choice answers it."""

import pickle

from harvestfit.errors import Choice, Place, Question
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
