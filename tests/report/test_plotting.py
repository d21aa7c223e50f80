"""The parts that all figures share."""

import re

import numpy as np
import pytest

from harvestfit.plotting.marks import bars, fan
from harvestfit.plotting.output import blank_axes, lay_out, svg_of
from harvestfit.plotting.scales import Scale, frame, logarithmic, over_years
from harvestfit.plotting.style import SKY, styled


def texts(svg):
    return re.findall(r">([^<]+)</text>", svg)


@pytest.mark.parametrize(
    ("language", "wanted"),
    [("en", {"0.5", "10,000", "2000"}), ("es", {"0,5", "10\u00a0000", "2000"})],
)
def test_ticks_are_in_the_readers_language_and_years_are_not_grouped(language, wanted):
    written = set()
    with styled():
        for across in over_years("", [1990, 2010]), logarithmic("", [900, 2e5]):
            frame(axes := blank_axes(), language, across, Scale("", 0, 2))
            written |= set(texts(svg_of(lay_out(axes), "")))
    assert wanted <= written


def test_reused_axes_keep_nothing_of_the_last_chart():
    def chart(axes):
        frame(axes, "en", over_years("Year", [2001, 2002]), Scale("Size", 0, 8))
        fan(axes, [2001, 2002], np.arange(14.0).reshape(7, 2), label="Median")
        # The ids count the artists, of which the used axes have spare ones.
        return re.sub(r' id="\w+_\d+"', "", svg_of(lay_out(axes), "Title"))

    with styled():
        used = blank_axes()
        frame(used, "es", logarithmic("K", [1, 1e6]), Scale("Other", 0, 1, "blank"))
        bars(used, [10], [1], SKY, label="Bars")
        used.text(10, 0.5, "Note")
        svg_of(lay_out(used, "Stamp", height=300), "Other")
        assert chart(blank_axes(used)) == chart(blank_axes())
