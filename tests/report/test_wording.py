"""The catalogues, and how numbers are put into words."""

import re
from string import Formatter

from hypothesis import given
from hypothesis import strategies as st

from harvestfit.report.wording import odds, supported
from harvestfit.text import catalogue


def placeholders(template):
    return {(name, form) for _, name, form, _ in Formatter().parse(template) if name}


def test_languages_have_the_same_keys_and_placeholders():
    english, spanish = catalogue("en"), catalogue("es")
    assert english.keys() == spanish.keys()
    assert [k for k in english if placeholders(english[k]) != placeholders(spanish[k])] == []


@given(st.floats(0.001, 0.999))
def test_odds_are_close_to_the_chance(share):
    times, cases = (int(n.replace(",", "")) for n in re.findall(r"[\d,]+", odds(share)))
    stated = times / cases
    assert 0.75 < min(stated, 1 - stated) / min(share, 1 - share) < 1.3


def test_digits_follow_the_uncertainty():
    assert [supported(1234.5, width, "en") for width in (2000, 100, 10)] == [
        "1,200",
        "1,230",
        "1,234",
    ]
