"""``add`` on a stock that exists, and the other ways in which harvestfit changes its files."""

import shutil

import pytest
from typer.testing import CliRunner

from harvestfit import InputError, read_stock
from harvestfit.cli import app
from harvestfit.ingest import editing, toml_text
from harvestfit.ingest.saving import save
from harvestfit.ingest.updating import plan

MINE = '# Agreed in May.\nunit = "t"\n\n[priors]\nresilience = "low"  # It matures late.\n'


def rows(until, form="{year},{catch},{survey}", since=2001):
    values = (
        {"year": y, "catch": 100 + y % 7, "survey": 10 + y % 3} for y in range(since, until + 1)
    )
    return "".join(form.format(**row, price=row["year"] % 5 + 0.5) + "\n" for row in values)


def table(until, since=2001):
    return "year,catch,survey\n" + rows(until, since=since)


@pytest.fixture
def data(tmp_path):
    return tmp_path / "study" / "data"


@pytest.fixture
def add(tmp_path, data):
    """Add a table, from a file that has another name each time."""

    def added(text, *options, settings=None, name=("--name", "cod")):
        file = tmp_path / f"export-{len(list(tmp_path.iterdir()))}.csv"
        file.write_text(text)
        if settings:
            file.with_suffix(".toml").write_text(settings)
        arguments = ["add", file, "--dir", data.parent, *name, *options]
        return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).output

    return added


@pytest.fixture
def cod(add, data):
    add(table(2015))
    (data / "cod.toml").write_text(MINE)
    return data / "cod.csv"


def test_new_years_need_no_flag_and_the_old_table_is_kept(add, cod, data):
    before = cod.read_bytes()
    assert "Years added: 2016–2017" in add(table(2017))
    assert read_stock(cod).years[-1] == 2017 and (data / "cod.toml").read_text() == MINE
    (kept,) = (data.parent / "history/cod/files").iterdir()
    assert (kept / "cod.csv").read_bytes() == before
    assert "No value has changed" in add(table(2017)) and list(kept.parent.iterdir()) == [kept]


def test_a_catch_that_comes_late_needs_no_flag(add, cod):
    add(table(2015) + "2016,,10\n")
    assert "catch in 2016: empty → 100" in add(table(2016))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (table(2016).replace("2003,101", "2003,99.5"), "catch in 2003: 101 → 99.5"),
        (table(2016, since=2003), "Years removed: 2001–2002"),
        (table(2016).replace("survey", "cpue"), "Columns removed: survey"),
    ],
    ids=["revised", "years", "column"],
)
def test_revised_or_lost_values_need_force_and_the_settings_stay(add, cod, data, text, said):
    before = cod.read_bytes()
    with pytest.raises(InputError, match="--force"):
        add(text)
    assert cod.read_bytes() == before and not (data.parent / "history").exists()
    assert said in add(text, "--force")
    assert cod.read_bytes() != before and (data / "cod.toml").read_text() == MINE


def test_next_years_export_is_read_as_the_first_was(add, data):
    def export(until):
        return "Year;Landings;Survey;Price\n" + rows(
            until, "{year};{catch},500;{survey};{price:.0f}"
        )

    add(export(2015), settings='[columns]\nignore = ["Price"]\n[table]\ndecimal = ","\n')
    settings = (data / "cod.toml").read_bytes()
    assert "Years added: 2016" in add(export(2016))
    assert read_stock(data / "cod.csv").catch[-1] == 100.5
    assert (data / "cod.toml").read_bytes() == settings


@pytest.mark.parametrize("by_add", [True, False])
def test_a_column_that_the_user_ignores_stays_ignored(add, data, by_add):
    def two(until):
        return "year,catch,survey,cpue\n" + rows(until, "{year},{catch},{survey},{price}")

    add(two(2015) if by_add else table(2015))
    (data / "cod.csv").write_text(two(2015))
    (data / "cod.toml").write_text(text := MINE + '[columns]\nignore = ["cpue"]\n')
    add(two(2016))
    assert [index.name for index in read_stock(data / "cod.csv").indices] == ["survey"]
    assert (data / "cod.toml").read_text() == text


def test_a_table_that_was_put_in_by_hand_is_updated_under_its_settings(add, data):
    def raw(until):
        return "year,tonnes,survey,price\n" + rows(until, "{year},{catch},{survey},{price}")

    data.mkdir(parents=True)
    (data / "cod.csv").write_text(raw(2015))
    (data / "cod.toml").write_text(MINE + '[columns]\ncatch = "tonnes"\nignore = ["price"]\n')
    for year in 2016, 2017:
        assert f"cod.csv\n  Years added: {year}\nUpdated" in add(raw(year))
        assert read_stock(data / "cod.csv").years[-1] == year
        assert (data / "cod.toml").read_text().startswith(MINE)


def test_the_example_can_be_updated(add, data, root):
    data.mkdir(parents=True)
    for name in "anchovy.csv", "anchovy.toml":
        shutil.copy(root / "data" / name, data)
    text = (data / "anchovy.csv").read_text()
    last = text.splitlines()[-1]
    add(f"{text}{last.replace('1973', '1974')}\n", name=("--name", "anchovy"))
    assert read_stock(data / "anchovy.csv").years[-1] == 1974
    assert (data / "anchovy.toml").read_bytes() == (root / "data/anchovy.toml").read_bytes()


def test_the_answer_to_a_new_question_joins_the_settings_and_a_prior_does_not(add, cod, data):
    gap = table(2015) + "2016,,10\n" + rows(2017, since=2017)
    with pytest.raises(InputError, match="missing_catch"):
        add(gap)
    said = add(gap, settings='[table]\nmissing_catch = "zero"\n[priors]\nresilience = "high"\n')
    assert "not taken up: priors.resilience" in said
    assert (data / "cod.toml").read_text().startswith(MINE) and read_stock(cod).catch[-2] == 0


def test_settings_that_were_for_last_year_are_named(add, cod, data):
    (data / "cod.toml").write_text("[table]\nlast_year = 2014\n[risk]\nlast_advice = 90\n")
    said = add(table(2016))
    assert "last_year = 2014" in said and "Check last_advice" in said
    (data / "cod.toml").write_text("[risk]\nadvice_year = 2017\n")
    with pytest.raises(InputError, match=r"do not suit.*data.cod.toml, line 2: .*advice_year"):
        add(table(2018))
    assert "Mend the settings" in add(table(2018), "--force")


def test_the_studys_settings_are_not_copied(add, cod, data):
    (data.parent / "study.toml").write_text('language = "es"\n[table]\nmissing_catch = "zero"\n')
    assert "Años añadidos: 2016–2017" in add(table(2015) + "2016,,10\n" + rows(2017, since=2017))
    assert (data / "cod.toml").read_text() == MINE


def test_the_studys_way_of_reading_holds_for_each_years_file(add, data):
    def export(until):
        return "year;catch;survey;price\n" + rows(until, "{year};{catch},500;{survey};{price:.0f}")

    data.mkdir(parents=True)
    (data.parent / "study.toml").write_text('table.decimal = ","\ncolumns.ignore = ["price"]\n')
    add(export(2015))
    settings = (data / "cod.toml").read_text()
    assert "Years added: 2016" in add(export(2016))
    assert read_stock(data / "cod.csv").catch[-1] == 100.5
    assert (data / "cod.toml").read_text() == settings


def test_all_the_stocks_of_one_file_are_updated_or_none(add, data):
    def many(until, names):
        return "stock,year,catch,survey\n" + "".join(
            rows(until, name + ",{year},{catch},{survey}") for name in names
        )

    add(many(2015, "ab"), name=())
    (data / "a.toml").write_text(MINE)
    with pytest.raises(InputError, match=r"b\.csv: .*--force"):
        add(many(2016, "abc").replace("b,2003,101", "b,2003,99"), name=())
    assert read_stock(data / "a.csv").years[-1] == 2015 and not (data / "c.csv").exists()
    add(many(2016, "abc"), name=())
    assert [read_stock(data / f"{name}.csv").years[-1] for name in "abc"] == [2016] * 3
    assert (data / "a.toml").read_text() == MINE


def test_a_table_that_cannot_be_read_is_replaced_only_by_force_and_kept(add, cod, data):
    cod.write_text("broken")
    with pytest.raises(InputError, match=r"cannot be read.*--force"):
        add(table(2016))
    add(table(2016), "--force")
    assert (data.parent / "history/cod/files/001/cod.csv").read_text() == "broken"


def test_a_stock_from_parameters_takes_no_table(add, data, root):
    data.mkdir(parents=True)
    shutil.copy(root / "data/bison.toml", data / "cod.toml")
    with pytest.raises(InputError, match="takes no table"):
        add(table(2015), "--force")


def test_nothing_is_written_over_files_that_changed_meanwhile(cod, data, tmp_path):
    study = data.parent
    (tmp_path / "new.csv").write_text(table(2016))
    batch = plan([tmp_path / "new.csv"], None, "cod", (), False, study)
    stamp = editing.stamp_of(editing.present_files(study, "cod"))
    (data / "cod.toml").write_text("seed = 2\n")
    with pytest.raises(InputError, match="changed elsewhere"):
        save(batch.stocks, study, [], force=True)
    with pytest.raises(InputError, match="changed elsewhere"):
        editing.edit_settings(study, "cod", {"seed": 3}, stamp)
    assert read_stock(cod).settings.seed == 2 and read_stock(cod).years[-1] == 2015


def test_settings_are_edited_with_their_comments_and_only_if_valid(cod, data):
    def edit(changes):
        stamp = editing.stamp_of(editing.present_files(data.parent, "cod"))
        editing.edit_settings(data.parent, "cod", changes, stamp)
        return (data / "cod.toml").read_text()

    with pytest.raises(InputError, match="resilience"):
        edit({"priors": {"resilience": "moderate"}})
    changes = {"name": 'Bacalao "ñ"', "advice": {"past": {"2015": 90}}}
    changes |= {"priors": {"resilience": "high", "K": {"range": [500, 5000]}}}
    text = edit(changes | {"unit": None})
    assert toml_text.parsed(text) == changes
    assert "# Agreed in May." in text and '"high"  # It matures late.' in text
    assert (data.parent / "history/cod/files/001/cod.toml").read_text() == MINE


def test_a_stock_is_removed_and_brought_back_and_so_is_a_replaced_table(add, cod, data):
    study = data.parent
    first = editing.present_files(study, "cod")
    add(table(2016))
    second = editing.present_files(study, "cod")
    editing.remove(study, "cod")
    assert list(data.iterdir()) == [] and editing.removed(study) == ["cod"]
    editing.bring_back(study, "cod")
    assert editing.present_files(study, "cod") == second and editing.removed(study) == []
    editing.bring_back(study, "cod", "001")
    assert editing.present_files(study, "cod") == first
