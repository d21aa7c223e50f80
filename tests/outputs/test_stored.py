"""What is stored is what the manual says, and what an earlier release stored still opens."""

import csv
import re
import shutil
from pathlib import Path

import pytest

from harvestfit.report.compare import comparison, read_result
from harvestfit.report.portfolio import write_portfolio
from harvestfit.results import FORMAT, load

OPEN = ("details", "values", "working", "priors")  # The manual does not list what these hold.


@pytest.fixture(scope="module")
def documented(root):
    manual = (root / "docs" / "outputs.md").read_text(encoding="utf-8")
    manual += (root / "docs" / "summary.md").read_text(encoding="utf-8")
    manual += (root / "docs" / "summary.schema.json").read_text(encoding="utf-8")
    names = re.findall("`([^`\n]+)`", manual) + re.findall(r'"(\w+)": {', manual)
    return {*names, *(name.rpartition(".")[2] for name in names)}


def keys_of(value):
    if isinstance(value, list):
        return set().union(*map(keys_of, value))
    if isinstance(value, dict):
        return set(value).union(*(keys_of(v) for key, v in value.items() if key not in OPEN))
    return set()


def paths_of(value, path=()):
    """Return the place of every value, so that a key that moves is a key that is gone."""
    if isinstance(value, list):
        return {path}.union(*(paths_of(row, path) for row in value))
    if isinstance(value, dict) and path[-1:] != ("details",):
        return {path}.union(*(paths_of(entry, (*path, key)) for key, entry in value.items()))
    return {path}


@pytest.mark.parametrize("stock", ["anchovy", "whale"])
def test_the_manual_names_every_file_and_key(results, summary_of, documented, stock):
    files = {path.name + "/" * path.is_dir() for path in (results / stock).iterdir()}
    assert (files | keys_of(summary_of(stock))) - documented == set()


def test_the_manual_names_every_column_of_the_portfolio(documented, tmp_path):
    write_portfolio(tmp_path, [], {})
    assert set((tmp_path / "portfolio.csv").read_text().strip().split(",")) <= documented


@pytest.mark.parametrize("version", range(1, FORMAT + 1))
def test_every_format_still_opens(version, results, summary_of, tmp_path):
    """Each folder holds the ``whale`` fixture as that format stored it, cut to 50 draws.

    Never rewrite one. A new format adds a folder.
    """
    old = shutil.copytree(Path(__file__).parent / f"format-{version}", tmp_path / "old")
    stored = load(old)
    assert stored.start.biomass == pytest.approx([70_000] * 50)
    assert paths_of(stored.summary_json()) <= paths_of(summary_of("whale"))
    found = comparison(read_result(old), read_result(results / "whale"))
    assert found["estimates"]["MSY"]["old"] == pytest.approx(8000, rel=0.02)
    write_portfolio(tmp_path, ["old"], {})
    with (tmp_path / "portfolio.csv").open(encoding="utf-8") as file:
        assert [row["verdict"] for row in csv.DictReader(file)] == ["caution"]
