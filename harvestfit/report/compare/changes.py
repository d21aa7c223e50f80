"""The differences between two results, as ``harvestfit compare --json`` prints them."""

import math
import re
from collections.abc import Iterator
from typing import Any

from harvestfit.report.compare.bridge import bridge
from harvestfit.report.compare.moves import moves, same_shape
from harvestfit.results import Stored


def _columns(stored: Stored) -> dict[str, dict[int, float]]:
    """Return each column of the table as its values by year, without the empty cells."""
    years = stored.table["year"].astype(int).tolist()
    return {
        name: {year: x for year, x in zip(years, values.tolist(), strict=True) if not math.isnan(x)}
        for name, values in stored.table.items()
    }


def _data(old: Stored, new: Stored) -> dict[str, Any]:
    """Return the years and columns that came or went, and the revised values of the rest."""
    before, after = _columns(old), _columns(new)
    old_years, new_years = before.pop("year").keys(), after.pop("year").keys()
    return {
        "years_added": sorted(new_years - old_years),
        "years_removed": sorted(old_years - new_years),
        "columns_added": [name for name in after if name not in before],
        "columns_removed": [name for name in before if name not in after],
        "revised": [
            {"column": name, "year": year, "old": values.get(year), "new": after[name].get(year)}
            for name, values in before.items()
            for year in sorted(old_years & new_years)
            if name in after and values.get(year) != after[name].get(year)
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


def _same_unit(old: Stored, new: Stored) -> bool:
    """Say whether amounts compare. A unit is only a label, so unchanged catches outweigh it."""
    before, after = (_columns(each)["catch"] for each in (old, new))
    shared = [year for year in before.keys() & after.keys() if before[year] or after[year]]
    relabelled = bool(shared) and all(before[year] == after[year] for year in shared)
    return old.summary.unit == new.summary.unit or relabelled


def _settings(old: Stored, new: Stored) -> list[dict[str, Any]]:
    """Return the settings that differ. One that a release added, at its default, is no change."""

    def differences(**options: Any) -> list[dict[str, Any]]:
        before, after = (
            each.stock.settings.model_dump(mode="json", **options) for each in (old, new)
        )
        return list(_differences(before, after))

    stated = {row["name"] for row in differences(exclude_defaults=True)}
    return [row for row in differences() if row["name"] in stated]


def _has_learnt_defaults(stored: Stored) -> bool:
    """Say whether the result is from release 0.2.0 or later, whose default priors are learnt."""
    release = re.findall(r"\d+", stored.provenance.versions.get("harvestfit", ""))
    return tuple(map(int, release[:2])) >= (0, 2)


def _new_defaults(old: Stored, new: Stored) -> bool:
    """Say whether one result has the defaults of release 0.1 and the other those of 0.2.0."""
    defaults = all(each.stock.has_table and not each.summary.model.preset for each in (old, new))
    return defaults and _has_learnt_defaults(old) != _has_learnt_defaults(new)


def _side(result: Stored) -> dict[str, Any]:
    summary = result.summary
    return {
        "folder": str(result.folder),
        "stock": summary.stock,
        "unit": summary.unit,
        "last_year": summary.years[1],
        "advice_year": summary.status.year,
    }


def _verdict(old: Stored, new: Stored) -> dict[str, Any]:
    before, after = old.summary.verdict, new.summary.verdict
    was, now = ({check.name: check.result for check in each.checks} for each in (before, after))
    moved = [d for d in _differences(was, now) if {d["old"], d["new"]} != {None, "skipped"}]
    return {"old": before.level, "new": after.level, "checks": moved}


def comparison(old: Stored, new: Stored) -> dict[str, Any]:
    """Return what changed. The time of a run and the layout of its input files do not count."""
    data = _data(old, new)
    settings = _settings(old, new)
    versions = list(_differences(old.provenance.versions, new.provenance.versions))
    same_unit = _same_unit(old, new)
    verdict, moved = _verdict(old, new), moves(old.summary, new.summary, same_unit)
    sizes = {move["size"] for section in moved.values() for move in section.values()}
    same_results = sizes == {"none"} and verdict["old"] == verdict["new"] and not verdict["checks"]
    files = [sorted(each.provenance.inputs.values()) for each in (old, new)]
    return {
        "changed": any([*data.values(), settings, versions]) or not same_results,
        "old": _side(old),
        "new": _side(new),
        "same_files": files[0] == files[1],
        "same_unit": same_unit,
        "same_shape": same_shape(old.summary, new.summary),
        "new_defaults": _new_defaults(old, new),
        "data": data,
        "settings": settings,
        "versions": versions,
        "verdict": verdict,
        **moved,
        "bridge": bridge(old, new, same_data=not any(data.values())) if same_unit else None,
    }
