"""``harvestfit compare``, on stored results with known changes."""

import json
import shutil
from contextlib import contextmanager

import pytest
from typer.testing import CliRunner

from harvestfit import InputError
from harvestfit.cli import app


def compare(*arguments):
    result = CliRunner().invoke(app, ["compare", *map(str, arguments)], catch_exceptions=False)
    assert result.exit_code == 0
    return json.loads(result.stdout) if "--json" in arguments else result.stdout


@contextmanager
def editing(path):
    content = json.loads(path.read_bytes())
    yield content
    path.write_text(json.dumps(content))


@pytest.fixture
def pair(results, tmp_path):
    """Return a stock's results, and a copy to change."""
    return lambda stock: (results / stock, shutil.copytree(results / stock, tmp_path / stock))


@pytest.mark.parametrize("stock", ["anchovy", "whale"])
def test_a_later_run_of_the_same_is_no_change(pair, stock):
    old, new = pair(stock)
    with editing(new / "provenance.json") as record:
        record["times"]["finished"] = "2100-01-01T00:00:00+00:00"
    assert "Nothing changed" in compare(old, new)
    assert compare(old, new, "--json")["changed"] is False


def test_data_settings_and_versions_are_told(pair):
    old, new = pair("anchovy")
    table = (new / "table.csv").read_text().replace("1960,2.93,", "1960,3.5,")
    (new / "table.csv").write_text(table.replace("=2+2", "=4+4") + "1974,4,,,,\n")
    with editing(new / "summary.json") as summary:
        summary["years"][1] = 1974
    with editing(new / "provenance.json") as record:
        was, record["versions"]["harvestfit"] = record["versions"]["harvestfit"], "99.0"
        record["settings"]["priors"]["resilience"] = "low"
    lines = {line.strip() for line in compare(old, new).splitlines()}
    assert lines >= {
        "Years added: 1974",
        "Columns added: =4+4 and =4+4_se",
        "Columns removed: =2+2 and =2+2_se",
        "catch in 1960: 2.93 → 3.5",
        'priors.resilience: "high" → "low"',
        f"harvestfit: {was} → 99.0",
    }
    revised = compare(old, new, "--json")["data"]["revised"]
    assert revised == [{"column": "catch", "year": 1960, "old": 2.93, "new": 3.5}]


@pytest.mark.parametrize(("factor", "size"), [(1.01, "small"), (1.06, "moderate"), (0.5, "large")])
def test_a_move_is_set_beside_the_uncertainty(pair, factor, size):
    """The whale's MSY is known to 10%, so half of its draws lie within about 3.5%."""
    old, new = pair("whale")
    with editing(new / "summary.json") as summary:
        summary["advice"]["catch"] *= factor
        summary["estimates"]["MSY"] = {
            q: factor * v for q, v in summary["estimates"]["MSY"].items()
        }
    found = compare(old, new, "--json")
    for move in found["advice"]["catch"], found["estimates"]["MSY"]:
        assert (move["relative"], move["size"]) == (pytest.approx(factor - 1), size)
    assert found["estimates"]["K"]["size"] == "none"
    assert f"{'up' if factor > 1 else 'down'} {abs(factor - 1):.0%}" in compare(old, new)


def test_status_moves_and_withdrawn_advice_are_told_in_the_new_language(pair):
    old, new = pair("whale")
    with editing(new / "summary.json") as summary:
        summary |= {"advice": None, "language": "es"}
        summary["verdict"]["level"], summary["status"]["p_overfished"] = "unfit", 0.4
    text = compare(old, new)
    assert "Era utilizable con cautela y ahora es no apta" in text
    assert "más del 99,9\xa0% → 40\xa0%" in text
    assert "→ sin valor" in text and "solo ilustrativas" in text


def test_lost_advice_is_never_called_a_small_move(pair):
    old, new = pair("whale")
    with editing(new / "summary.json") as summary:
        summary["advice"]["safe_quota"] = None
    assert "small" not in compare(old, new) and "did not move" not in compare(old, new)


def test_amounts_in_different_units_are_not_compared(results):
    found = compare(results / "anchovy", results / "whale", "--json")
    assert found["estimates"]["MSY"]["size"] == "not_comparable"
    assert found["estimates"]["MSY"]["change"] is None
    assert found["status"]["B_Bmsy"]["change"] < 0
    assert "The units differ" in compare(results / "anchovy", results / "whale")


def test_a_unit_that_is_only_renamed_still_compares(pair):
    old, new = pair("anchovy")
    with editing(new / "summary.json") as summary:
        summary["unit"] = "Mt"
        summary["stopgap"]["catch"] += 1
    changes = compare(old, new, "--json")
    assert changes["same_unit"] and changes["bridge"]["change"] == pytest.approx(1)


@pytest.mark.parametrize(
    ("file", "content", "cause"),
    [
        ("summary.json", None, "there is no summary.json"),
        ("summary.json", b"{", "summary.json: cannot be read"),
        ("summary.json", b'{"format": 1}', "summary.json: cannot be read .*Field required"),
        ("summary.json", b'{"format": 99}', "Upgrade harvestfit"),
        ("provenance.json", None, "there is no provenance.json"),
        ("table.csv", None, "table.csv: cannot be read"),
        ("table.csv", b"\xff\xfe\x00", "table.csv: cannot be read"),
        ("table.csv", b"year,catch\n1959,x\n", "row 2"),
        ("table.csv", b"year,catch\n1959,1\n", "not 1959 to 1973"),
        ("OUTDATED.txt", b"", "out of date"),
    ],
)
def test_damaged_results_are_refused(pair, file, content, cause):
    old, new = pair("anchovy")
    (new / file).unlink(missing_ok=True)
    if content is not None:
        (new / file).write_bytes(content)
    with pytest.raises(InputError, match=cause):
        compare(old, new)


@pytest.mark.parametrize(
    ("path", "cause"),
    [("absent", "no such folder"), ("whale/table.csv", "is a file"), (".", "such as .*anchovy")],
)
def test_what_is_no_result_is_refused(results, path, cause):
    with pytest.raises(InputError, match=cause):
        compare(results / path, results / "whale")


def test_a_refusal_exits_2(command, results, tmp_path):
    done = command("compare", results / "whale", tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert str(tmp_path) in done.stderr and "Traceback" not in done.stderr
