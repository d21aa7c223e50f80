"""An assessment as a Python object, and the example notebook."""

import json
import shutil
from html import escape

import nbformat
import numpy as np
import pandas as pd
import pytest
import xarray
from matplotlib.figure import Figure
from nbclient import NotebookClient
from typer.testing import CliRunner

import harvestfit
from harvestfit import InputError
from harvestfit.cli import app

TABLES = ("data", "trajectory", "estimates", "checks", "risk", "catch_options", "rules")


def printed(*arguments):
    return json.loads(CliRunner().invoke(app, [*map(str, arguments), "--json"]).stdout)


def test_a_loaded_assessment_is_like_the_new_one(anchovy, results):
    loaded = harvestfit.load(results / "anchovy")
    assert (loaded.summary(), repr(loaded)) == (anchovy.summary(), repr(anchovy))
    xarray.testing.assert_identical(loaded.posterior, anchovy.posterior)
    assert loaded.whatif(quota=5, years=3) == anchovy.whatif(quota=5, years=3)
    for name in TABLES:
        assert len(loaded.table(name))
        pd.testing.assert_frame_equal(loaded.table(name), anchovy.table(name))


@pytest.mark.parametrize("name", ["trajectory", "risk"])
def test_a_table_is_its_csv_file(anchovy, results, name):
    pd.testing.assert_frame_equal(
        anchovy.table(name), pd.read_csv(results / "anchovy" / f"{name}.csv"), check_dtype=False
    )


def test_whatif_and_compare_give_what_the_commands_print(whale, results):
    folder, other = results / "whale", results / "anchovy"
    expected = printed("whatif", folder, "--quota", 3000, "--years", 10)
    assert whale.whatif(quota=3000, years=10) == expected
    assert harvestfit.compare(folder, other) == printed("compare", folder, other)


def test_changing_what_was_returned_changes_nothing(whale):
    before = float(whale.posterior["K"].mean())
    whale.posterior["K"].values[:] = 0
    whale.summary().clear()
    assert float(whale.posterior["K"].mean()) == before and whale.summary()


def test_a_plot_goes_on_the_given_axes(anchovy):
    axes = Figure().subplots()
    assert anchovy.plot("kobe", ax=axes) is axes.figure and axes.lines


def test_reprs_are_short_and_name_a_stopgap(anchovy, whale, results):
    texts = [*map(repr, (anchovy, whale, anchovy.stored.stock, whale.stored.stock))]
    assert max(map(len, [*texts, repr(harvestfit.compare(anchovy, whale))])) < 200
    assert "stopgap" in texts[0] and "whales in 1976" in texts[1] and "1959–1973" in texts[2]
    assert "MSY" in whale._repr_html_() and "MSY" not in anchovy._repr_html_()


def test_a_name_stays_text_in_a_notebook(results, names, tmp_path):
    folder = shutil.copytree(results / "whale", tmp_path / "whale")
    summary = json.loads((folder / "summary.json").read_bytes())
    (folder / "summary.json").write_text(
        json.dumps(summary | {"stock": names[0], "unit": names[0]})
    )
    for shown in harvestfit.load(folder), harvestfit.compare(folder, folder):
        assert escape(names[0]) in shown._repr_html_() and names[0] not in shown._repr_html_()


def test_a_folder_from_release_0_1_has_the_series_by_year(root):
    old = harvestfit.load(root / "tests" / "results" / "format-1")
    posterior = old.posterior
    for name in "B_Bmsy", "F_Fmsy":
        by_year = posterior[f"{name}_by_year"]
        assert by_year.dims == ("chain", "draw", "year") and np.isfinite(by_year).all()
        np.testing.assert_allclose(by_year[..., -1], posterior[name], rtol=1e-5)
    assert old.table("catch_options").empty and old.plot("kobe").axes


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda done: done.table("trajectroy"), "choose from .*trajectory"),
        (lambda done: done.plot("koby"), "koby"),
        (lambda done: done.whatif(quoat=3), "quoat"),
        (lambda done: harvestfit.load("no-such-folder"), "no such folder"),
        (lambda done: harvestfit.load(done), "expected the path"),
        (lambda done: harvestfit.compare(done, done.summary()), "not dict"),
    ],
)
def test_a_wrong_argument_is_explained(whale, call, cause):
    with pytest.raises(InputError, match=cause):
        call(whale)


@pytest.mark.slow
def test_the_example_notebook_runs(root, tmp_path):
    shutil.copytree(root / "data", tmp_path / "data")
    (tmp_path / "docs").mkdir()
    notebook = nbformat.read(root / "docs" / "example.ipynb", as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path / "docs"}}).execute()
    shown = {cell.source: cell.outputs[-1].data for cell in notebook.cells if "outputs" in cell}
    assert "image/png" in shown['done.plot("kobe")']
    assert "tonnes in 2021" in shown["done = harvestfit.assess(stock)\ndone"]["text/html"]
    assert (tmp_path / "docs" / "results" / "simulated" / "report.html").is_file()
