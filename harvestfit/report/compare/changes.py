"""The differences between two results, as ``harvestfit compare --json`` prints them."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from harvestfit.report.compare.moves import moves
from harvestfit.report.compare.snapshot import Snapshot, Table

Item = TypeVar("Item")


def _only_in(these: Sequence[Item], others: Sequence[Item]) -> list[Item]:
    return [item for item in these if item not in others]


def _data(old: Table, new: Table) -> dict[str, Any]:
    """Return the years and columns that came or went, and the revised values of the rest."""
    years = sorted(set(old.years) & set(new.years))
    cells = [(column, year) for column in old.columns if column in new.columns for year in years]
    return {
        "years_added": _only_in(new.years, old.years),
        "years_removed": _only_in(old.years, new.years),
        "columns_added": _only_in(new.columns, old.columns),
        "columns_removed": _only_in(old.columns, new.columns),
        "revised": [
            {"column": column, "year": year, "old": before, "new": after}
            for column, year in cells
            if (before := old.values.get((column, year)))
            != (after := new.values.get((column, year)))
        ],
    }


def _differences(old: Any, new: Any, path: tuple[str, ...] = ()) -> Iterator[dict[str, Any]]:
    """Walk two nested tables. A key that one lacks counts as not set there.

    >>> list(_differences({"risk": {"collapse": 0.1}, "unit": None}, {"risk": {"collapse": 0.2}}))
    [{'name': 'risk.collapse', 'old': 0.1, 'new': 0.2}]
    """
    if all(isinstance(side, dict | None) for side in (old, new)):
        old, new = old or {}, new or {}
        for key in old | new:
            yield from _differences(old.get(key), new.get(key), (*path, key))
    elif old != new:
        yield {"name": ".".join(path), "old": old, "new": new}


def _side(result: Snapshot) -> dict[str, Any]:
    summary = result.summary
    return {
        "folder": str(result.folder),
        "stock": summary.stock,
        "unit": summary.unit,
        "last_year": summary.years[1],
        "advice_year": summary.status.year,
    }


def _verdict(old: Snapshot, new: Snapshot) -> dict[str, Any]:
    before, after = old.summary.verdict, new.summary.verdict
    was, now = ({check.name: check.result for check in each.checks} for each in (before, after))
    return {"old": before.level, "new": after.level, "checks": list(_differences(was, now))}


def comparison(old: Snapshot, new: Snapshot) -> dict[str, Any]:
    """Return what changed. The time of a run, and how its input files were laid out, are not."""
    data = _data(old.table, new.table)
    settings = list(_differences(old.provenance.settings, new.provenance.settings))
    versions = list(_differences(old.provenance.versions, new.provenance.versions))
    same_results = old.summary == new.summary.model_copy(update={"stock": old.summary.stock})
    files = [sorted(each.provenance.inputs.values()) for each in (old, new)]
    return {
        "changed": any([*data.values(), settings, versions]) or not same_results,
        "old": _side(old),
        "new": _side(new),
        "same_files": files[0] == files[1],
        "same_unit": old.summary.unit == new.summary.unit,
        "data": data,
        "settings": settings,
        "versions": versions,
        "verdict": _verdict(old, new),
        **moves(old.summary, new.summary),
    }
