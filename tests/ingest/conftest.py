"""An invented table, and ways to save and read it."""

import numpy as np
import pytest

from harvestfit.errors import InputError
from harvestfit.ingest import read_stock

CATCH = [100.5, 150, 220, 300, 340.25, 320, 280, 230, 180, 150, 140, 140]
EFFORT = [10, 16, 26, 41, 55, 62, 62, 55, 43, 34, 29, 26]


class Invented:
    """Twelve years of catch and effort."""

    years = tuple(range(2001, 2013))
    catch = tuple(CATCH)
    effort = tuple(EFFORT)
    survey = tuple(round(5 - 0.25 * at, 2) for at in range(12))

    def rows(self):
        return [list(row) for row in zip(self.years, CATCH, EFFORT, strict=True)]

    def text(self, header="year,catch,effort", row="{y},{c},{e}", **changed):
        """Write the table. ``y2005="..."`` replaces that year's line, and ``None`` drops it."""
        series = zip(self.years, CATCH, EFFORT, self.survey, strict=True)
        lines = [
            changed.get(f"y{y}", row.format(y=y, c=c, e=e, s=s, n=y - 2000))
            for y, c, e, s in series
        ]
        return "".join(f"{line}\n" for line in [header, *lines] if line is not None)

    def check(self, stock):
        assert stock.years.tolist() == list(self.years)
        assert stock.catch.tolist() == CATCH
        assert stock.effort.tolist() == EFFORT
        assert [index.name for index in stock.indices] == ["cpue"]
        np.testing.assert_allclose(stock.indices[0].values, np.divide(CATCH, EFFORT))


@pytest.fixture(scope="session")
def table():
    return Invented()


@pytest.fixture
def save(tmp_path):
    def write(content, name="t.csv"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def read(save):
    """Read text as a file, with settings as a dict or as the text of the file beside it."""

    def run(content, settings=None):
        if isinstance(settings, str):
            save(settings, "t.toml")
            settings = None
        return read_stock(save(content), settings)

    return run


@pytest.fixture
def refusal(read):
    def run(content, settings=None):
        with pytest.raises(InputError) as caught:
            read(content, settings)
        return str(caught.value)

    return run


@pytest.fixture
def notes():
    """Render a stock's notes, which must work in both languages."""

    def render(stock):
        assert all(note.render("es") != note.render("en") for note in stock.notes)
        return "\n".join(map(str, stock.notes))

    return render
