"""The pages write what the commands would, say what is wrong beside it, and lose nothing."""

import io
import json
import tomllib

import pytest

from harvestfit.ingest import limits
from harvestfit.serve.fields import sections_of
from harvestfit.study.background import Runner
from harvestfit.study.lock import lock
from harvestfit.text import LANGUAGES, catalogue

TABLE = "year,catch,effort\n" + "".join(
    f"{2001 + n},{100 + 7 * n % 30},{10 + n}\n" for n in range(12)
)


@pytest.fixture
def table(tmp_path):
    def write(text=TABLE, name="hake.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def added(visitor, table):
    return visitor.drop(table()).confirm().submit(name="hake")


def settings_of(study, name="hake"):
    return tomllib.loads((study / f"data/{name}.toml").read_text(encoding="utf-8"))


def test_a_table_is_described_saved_and_assessed(visitor, table, study):
    typed = {"priors/resilience": "low", "priors/K": "1000 to 4000,5", "advised": "95,5"}
    visitor.drop(table()).confirm().submit(name="Merluza", unit="t", before="no", **typed)
    settings = settings_of(study, "Merluza")
    assert settings["priors"] == {
        "resilience": "low",
        "K": {"range": [1000, 4000.5]},
        "initial_depletion": {"range": [0.8, 1.0]},
    }
    assert (settings["unit"], settings["advice"]["past"]) == ("t", {"2012": 95.5})
    assert visitor.runs == [["Merluza"]]
    assert not list(study.glob(".harvestfit/drafts/*"))


def test_pasted_cells_give_the_same_table_as_the_file(added, study):
    added.drop(cells=TABLE.replace(",", "\t")).confirm().submit(name="pasted")
    assert (study / "data/pasted.csv").read_bytes() == (study / "data/hake.csv").read_bytes()


def test_a_menu_changes_a_role(visitor, table, study):
    visitor.drop(table()).confirm(**{"role-1": "index", "role-0": "catch"})
    assert not (study / "data").exists()
    visitor.confirm().submit(name="hake")
    assert settings_of(study)["columns"]["indices"] == ["effort_index"]


def test_a_bad_cell_is_marked_and_named_without_the_servers_folders(visitor, table):
    visitor.drop(table(TABLE.replace("2004,121", "2004,many")))
    assert "hake.csv, row 5" in visitor.text
    assert '<tr class="bad">\n<th scope="row">5' in visitor.html
    assert "drafts" not in visitor.text


@pytest.mark.parametrize(
    ("field", "text", "said"),
    [
        ("priors/r", "fast", "not a number"),
        ("risk/collapse", "7", "1"),
        ("advised", "1,500", "1500"),
    ],
)
def test_a_bad_value_is_named_beside_its_field_and_kept(visitor, table, study, field, text, said):
    visitor.drop(table()).confirm().submit(name="hake", unit="kept", **{field: text})
    after = visitor.html.partition(f'name="{field}" value="{text}"')[2]
    assert said in after.partition("</div>")[0].partition('role="alert"')[2]
    assert visitor.values("unit") == ["kept"]
    assert not (study / "data").exists()


def test_every_question_is_answered_or_says_what_to_mend(visitor, shared):
    cases, asked = shared / "cases/files", 0
    for case in sorted([*cases.glob("*/*"), cases / "jabba", cases / "ram-long.csv"]):
        visitor.drop(*sorted(case.iterdir()) if case.is_dir() else [case])
        for _ in range(6):
            if not (choices := visitor.values("choice")):
                break
            assert " = " not in visitor.text.partition("One question")[2].partition("Answer")[0], (
                case
            )
            asked += 1
            examples = {f"typed-{json.loads(choices[0])[0]}": "1"}
            visitor.post(f"{visitor.draft}/answer", choice=choices[0], **examples)
        if 'id="go-on"' not in visitor.html and (apart := visitor.values("apart")):
            visitor.post(f"{visitor.draft}/change", apart=apart[0])
        assert visitor.status == 200, case
        assert 'id="go-on"' in visitor.html or "must be mended" in visitor.text, case
    assert asked > 10


def test_many_stocks_are_chosen_from_one_file(visitor, shared, study):
    visitor.drop(shared / "cases/files/ram-long.csv").confirm(only="TESTA").submit()
    assert sorted(file.name for file in study.glob("data/*")) == ["TESTA.csv", "TESTA.toml"]


def test_a_logbook_is_asked_about_and_added(visitor, study):
    visitor.drop(example="logbook")
    whole = next(choice for choice in visitor.values("choice") if '"whole_catch": true' in choice)
    visitor.post(f"{visitor.draft}/answer", choice=whole)
    assert '<option value="vessel" selected>' in visitor.html
    visitor.confirm().submit(name="fleet")
    (stated,) = settings_of(study, "fleet")["records"].values()
    assert (study / "data" / stated["file"]).is_file()


def test_an_update_shows_its_changes_and_keeps_settings_and_comments(added, table, study):
    with (study / "data/hake.toml").open("a", encoding="utf-8") as file:
        file.write("\n[risk]\ncollapse = 0.2  # agreed in May\n")
    added.drop(table(TABLE.replace("2004,121", "2004,122") + "2013,99,22\n", "x.csv"), stock="hake")
    assert all(word in added.text for word in ("2013", "121", "122", "Replace the old values"))
    added.confirm()
    assert "2013,99" in (study / "data/hake.csv").read_text()
    assert "# agreed in May" in (study / "data/hake.toml").read_text(encoding="utf-8")
    added.post("/stock/hake/bring-back", version=added.values("version")[0])
    assert "2004,121" in (study / "data/hake.csv").read_text()


def test_an_update_shows_the_roles_that_were_chosen_before(visitor, table):
    header, *rows = TABLE.splitlines()
    priced = "\n".join([f"{header},price", *(f"{row},{3 + n % 4}" for n, row in enumerate(rows))])
    visitor.drop(table(priced))
    assert "Not yet decided" in visitor.text
    visitor.post(f"{visitor.draft}/answer", choice=visitor.values("choice")[0])
    visitor.confirm().submit(name="hake")
    visitor.drop(table(priced + "\n2013,99,22,4", "next.csv"), stock="hake")
    assert "2013" in visitor.text and "Not yet decided" not in visitor.text


def test_a_name_that_is_taken_replaces_nothing_unseen(added, table, study):
    before = (study / "data/hake.csv").read_bytes()
    added.drop(table(TABLE.replace("2004,121", "2004,130"), "cod.csv")).confirm().submit(
        name="hake"
    )
    assert "Nothing was saved" in added.text
    assert "What changes in hake" in added.text
    assert (study / "data/hake.csv").read_bytes() == before


def test_a_file_that_was_edited_meanwhile_is_not_overwritten(added, study):
    added.open("/stock/hake/settings")
    toml = study / "data/hake.toml"
    toml.write_text("seed = 7\n" + toml.read_text(encoding="utf-8"), encoding="utf-8")
    typed = {"unit": "kg", "was:unit": "", "seed": "", "was:seed": ""}
    assert added.submit(**typed).status == 422
    assert "unit" not in settings_of(study)
    assert (added.values("unit"), added.values("seed")) == (["kg"], ["7"])
    added.submit(unit="kg")
    assert (settings_of(study)["unit"], settings_of(study)["seed"]) == ("kg", 7)


def test_a_double_click_does_nothing_twice(visitor, table, study):
    visitor.drop(table()).drop(table())
    assert len(list(study.glob(".harvestfit/drafts/*"))) == 1
    address = visitor.confirm().address
    visitor.post(address, name="hake").post(address, name="hake")
    assert "already been added" in visitor.text
    assert visitor.runs == [["hake"]]


def test_scenarios_and_suspects_are_written_to_the_settings(added, study):
    added.open("/stock/hake/scenario").submit(title="fox", **{"model/growth": "fox"})
    fox = {"model": {"growth": "fox"}}
    assert settings_of(study)["scenario"] == {"base": {"weight": 1}, "fox": fox}
    added.post("/stock/hake/scenario/remove", title="fox", stamp=added.values("stamp")[0])
    added.post("/stock/hake/confirm", series="catch", year=2004, stamp=added.values("stamp")[0])
    assert "scenario" not in settings_of(study)
    assert settings_of(study)["table"]["confirmed"] == {"catch": [2004]}


def test_a_removed_stock_comes_back(added, study):
    files = {file: file.read_bytes() for file in study.glob("data/*")}
    added.post("/stock/hake/remove", stamp=added.values("stamp")[0])
    assert not list(study.glob("data/*"))
    assert "Bring back hake" in added.text
    added.post("/stock/hake/bring-back")
    assert {file: file.read_bytes() for file in study.glob("data/*")} == files


def test_a_run_in_a_terminal_is_named(added, study, monkeypatch):
    monkeypatch.undo()
    with lock(study):
        assert "as in a terminal" in added.post("/run/", stock="hake").text
    assert Runner(study).progress is None


def test_an_upload_over_the_limit_is_not_stored(visitor, table, study, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 100)
    assert "nothing was stored" in visitor.drop(table()).text
    assert not (study / ".harvestfit").exists()


def test_names_headers_and_cells_stay_text(visitor, study):
    evil = "<img src=x onerror=alert(1)>"
    content = TABLE.replace("effort", f"effort {evil}") + f"{evil}\n"
    visitor.post("/add/", files=[(io.BytesIO(content.encode()), f"../../{evil}.csv")])
    assert evil in visitor.text
    assert "<img" not in visitor.html
    assert [path.name for path in study.parent.iterdir()] == [study.name]


def test_the_pages_and_the_readers_errors_are_in_spanish(visitor, table):
    visitor.post("/language", language="es", here="/")
    visitor.drop(table(TABLE.replace("2004,121", "2004,many")))
    assert "hake.csv, fila 5" in visitor.text
    assert '<html lang="es">' in visitor.html


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_setting_has_a_label(language):
    stated = {
        name: {"x": {}} for name in ("records", "covariate", "rules", "parameters", "economics")
    }
    sections = sections_of(stated, ["x"])
    keys = {f"serve.setting.{each.label}" for section in sections for each in section.fields}
    keys |= {f"serve.section.{section.label.replace('.', '_')}" for section in sections}
    assert keys - catalogue(language).keys() == set()
