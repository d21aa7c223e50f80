"""New results never replace a workbook that the reader has typed into."""

from datetime import timedelta

import pytest
from openpyxl import Workbook, load_workbook

from harvestfit.results.manifest import Manifest
from harvestfit.results.publishing import publishing


def write(folder, text, created=None):
    book = Workbook()
    book.active["A1"] = text
    book.properties.created = created or book.properties.created
    book.save(folder / "workbook.xlsx")


def publish(folder, text):
    with publishing(folder) as draft:
        write(draft, text)


def contents(folder):
    return sorted(load_workbook(file).active["A1"].value for file in folder.glob("*.xlsx"))


def test_each_edit_is_kept_and_an_untouched_workbook_is_not(tmp_path):
    publish(tmp_path, "result 1")
    publish(tmp_path, "result 2")
    assert contents(tmp_path) == ["result 2"]
    for n in 3, 4:
        write(tmp_path, f"edit before {n}")
        assert Manifest.read(tmp_path).matches(tmp_path)  # An edit alone causes no rebuild.
        publish(tmp_path, f"result {n}")
    publish(tmp_path, "result 5")
    assert contents(tmp_path) == ["edit before 3", "edit before 4", "result 5"]
    assert load_workbook(tmp_path / "workbook.xlsx").active["A1"].value == "result 5"


@pytest.mark.parametrize(("days", "kept"), [(0, []), (2, ["old"])])
def test_without_a_recorded_digest_a_second_save_shows_an_edit(tmp_path, days, kept):
    created = Workbook().properties.created - timedelta(days)
    write(tmp_path, "old", created)
    Manifest({"workbook.xlsx": "present"}).write(tmp_path)
    publish(tmp_path, "result")
    assert contents(tmp_path) == [*kept, "result"]


def test_a_manifest_reads_back_as_it_was_written(tmp_path):
    write(tmp_path, "result")
    for manifest in Manifest({"a": "1"}, "key"), Manifest.of(tmp_path, None):
        manifest.write(tmp_path)
        assert Manifest.read(tmp_path) == manifest
