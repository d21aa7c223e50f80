"""``harvestfit verify``, on a result that is untouched and on copies with one change each."""

import json
import shutil
import zipfile
from contextlib import contextmanager
from functools import cache
from unittest import mock

import pytest

import harvestfit
from harvestfit import InputError
from harvestfit.assessment import run_stages
from harvestfit.results import code, load
from harvestfit.results.series import encoded
from harvestfit.verify.numbers import beyond_noise


@pytest.fixture(scope="module")
def original(root, new_study, run_here, tmp_path_factory):
    study = new_study(tmp_path_factory.mktemp("verified") / "study")
    shutil.copy(root / "data/simulated.csv", study / "data/cod.csv")
    run_here(study)
    return study


@pytest.fixture(scope="module")
def assessed():
    """Assess each stock for real, but only once."""
    stocks = {}

    def once(stock, progress=None):
        key = json.dumps([encoded(stock), stock.settings.model_dump(mode="json")])
        stocks[key] = stock
        return by_key(key)

    by_key = cache(lambda key: run_stages(stocks[key]))
    with mock.patch("harvestfit.verify.run_stages", once):
        yield


@pytest.fixture
def study(original, assessed, tmp_path):
    return shutil.copytree(original, tmp_path / "study")


@pytest.fixture
def verify(study, give):
    return lambda what="cod": give("verify", what, "--dir", study)


@contextmanager
def editing(path):
    content = json.loads(path.read_bytes())
    yield content
    path.write_text(json.dumps(content))


def replace_in(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


@pytest.mark.parametrize("what", ["cod", "results/cod", "history/cod/runs/001"])
def test_an_untouched_result_passes(verify, what):
    status, said = verify(what)
    assert status == 0 and "are as they were" in said and "every number is the same" in said


@pytest.mark.parametrize("other_code", [False, True])
def test_a_changed_number_is_named_however_small(study, verify, other_code):
    with editing(study / "results/cod/summary.json") as summary:
        was, summary["advice"]["catch"] = (
            summary["advice"]["catch"],
            summary["advice"]["catch"] + 0.01,
        )
    if other_code:
        replace_in(study / "results/cod/provenance.json", "+h", "+x")
    status, said = verify()
    assert status == 1 and f"advice.catch: stored {was + 0.01}, now {was}" in said


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("table.csv", "1981,25.8", "1981,26", "catch in 1981: 25.8 → 26"),
        ("stock.json", "25.8", "258", "catch in 1981: 258 → 25.8"),
        ("trajectory.csv", "\n1982,", "\n1982,1", "trajectory.csv:3"),
    ],
)
def test_a_changed_table_is_named(study, verify, file, old, new, words):
    replace_in(study / "results/cod" / file, old, new)
    status, said = verify()
    assert status == 1 and words in said and f"wrote them: {file}" in said


def test_a_later_change_in_the_study_is_named_and_the_stored_inputs_are_used(study, verify):
    replace_in(study / "data/cod.csv", "1981,25.8", "1981,26")
    status, said = verify()
    assert status == 0 and "outdated: data/cod.csv changed" in said


def test_other_code_and_libraries_are_named(study, verify):
    replace_in(study / "results/cod/provenance.json", "+h", "+x")
    replace_in(study / "results/cod/requirements-used.txt", "pandas==", "pandas==0.")
    status, said = verify()
    assert status == 0 and "The code has changed" in said and "pandas has changed, from 0." in said


def test_elsewhere_other_draws_pass_and_other_answers_do_not(study, verify):
    """Another seed stands in for another machine, and a prior for other code."""
    record = study / "history/cod/runs/001/provenance.json"
    with editing(record) as provenance:
        provenance["settings"]["seed"] = 2
    assert verify(record.parent)[0] == 1
    with editing(record) as provenance:
        provenance["machine"] = "Another"
    status, said = verify(record.parent)
    assert status == 0 and "agree within Monte Carlo error" in said
    summary = load(study / "results/cod").summary
    higher = {level: 1.2 * value for level, value in summary.estimates.MSY}
    estimates = summary.estimates.model_copy(update={"MSY": type(summary.estimates.MSY)(**higher)})
    (found,) = beyond_noise(summary, summary.model_copy(update={"estimates": estimates}))
    assert found.name == "estimates.MSY.q50"


def test_what_is_no_result_is_refused(verify):
    with pytest.raises(InputError, match="neither an assessed stock"):
        verify("hake")


def test_the_record_pins_the_wheel_in_history_and_each_library(original, tmp_path):
    pins = (original / "results/cod/requirements-used.txt").read_text().splitlines()
    provenance = json.loads((original / "results/cod/provenance.json").read_bytes())
    assert pins[1] == f"harvestfit=={provenance['code']}"
    assert f"numba=={provenance['versions']['numba']}" in pins
    assert any(pin.startswith("llvmlite==") for pin in pins)  # Only numba asks for this one.
    with zipfile.ZipFile(
        original / f"history/harvestfit-{provenance['code']}-py3-none-any.whl"
    ) as z:
        z.extractall(tmp_path)
    assert (tmp_path / "harvestfit/bundled/Snakefile").is_file()
    assert "Requires-Dist: numba" in next(tmp_path.glob("*.dist-info/METADATA")).read_text()
    with mock.patch.object(code, "PACKAGE", tmp_path / "harvestfit"):
        assert code.code_version.__wrapped__() == provenance["code"]
        (tmp_path / "harvestfit/seeds.py").write_text("")
        assert code.code_version.__wrapped__() not in (provenance["code"], harvestfit.__version__)
