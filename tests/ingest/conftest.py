"""An invented table, and ways to save and read it."""

import numpy as np
import pytest

from harvestfit.errors import InputError, Question
from harvestfit.ingest import read_stock, tidy_csv
from harvestfit.ingest.saving import save as save_stocks
from harvestfit.ingest.updating import plan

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
        assert caught.value.render("es") != caught.value.render("en")
        return str(caught.value)

    return run


@pytest.fixture
def notes():
    """Render a stock's notes, which must work in both languages."""

    def render(stock):
        assert all(note.render("es") != note.render("en") for note in stock.notes)
        return "\n".join(map(str, stock.notes))

    return render


@pytest.fixture
def add(tmp_path):
    """Add files to a study, check that each stock reads back the same, and return those."""

    def run(*paths, settings=None, name=None, force=False, only=(), catch_only=False):
        batch, folder = plan(paths, settings, name, only, catch_only, tmp_path), tmp_path / "data"
        save_stocks(batch.stocks, tmp_path, paths, force)
        stocks = {new.stem: read_stock(folder / f"{new.stem}.csv") for new in batch.stocks}
        for new in batch.stocks:
            again = stocks[new.stem]
            assert (tidy_csv(again), again.name) == (tidy_csv(new.stock), new.stock.name)
            np.testing.assert_equal(again.season, new.stock.season)
            read, kept = (
                stock.settings.model_dump(exclude={"columns", "table", "name", "original"})
                for stock in (new.stock, again)
            )
            assert read == kept
        return stocks, batch

    return run


@pytest.fixture(scope="session")
def obeying():
    """Read a file, and take the first choice with settings that each question offers.

    Return the stock and the questions.
    """

    def run(path):
        settings, errors = {}, []
        while True:
            try:
                return read_stock(path, settings), errors
            except Question as question:
                errors.append(str(question))
                choices = [choice for choice in question.choices if not choice.is_mend]
                assert choices and len(errors) < 6, errors
                settings = choices[0].applied_to(settings)

    return run


@pytest.fixture
def wide(table, save):
    """Save columns, given by header, beside the years and the catch of the invented table."""

    def write(columns, name="t.csv"):
        columns = {"year": table.years, "catch": table.catch} | columns
        columns = {title: values for title, values in columns.items() if values is not None}
        rows = [columns, *zip(*columns.values(), strict=True)]
        return save("".join(",".join(map(str, row)) + "\n" for row in rows), name)

    return write
