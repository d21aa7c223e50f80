"""The catalogues, and how numbers are put into words."""

from string import Formatter

from harvestfit.text import catalogue, say


def placeholders(template):
    parts = Formatter().parse(template)
    return {(name, form) for _, name, form, _ in parts if name and "|" not in form}


def test_languages_have_the_same_keys_and_placeholders():
    english, spanish = catalogue("en"), catalogue("es")
    assert english.keys() == spanish.keys()
    assert [k for k in english if placeholders(english[k]) != placeholders(spanish[k])] == []


def test_a_count_of_one_takes_the_singular():
    assert [
        say(language, "report.years", count=n) for language in ("en", "es") for n in (1, 2)
    ] == [*("1 year", "2 years", "1 año", "2 años")]
