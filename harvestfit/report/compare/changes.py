"""The differences between two results, as ``harvestfit compare --json`` prints them."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from harvestfit.history.tables import Table, TableChange, by_year
from harvestfit.report.compare.bridge import bridge
from harvestfit.report.compare.moves import moves, same_shape
from harvestfit.report.compare.reading import short_name
from harvestfit.results import Stored


def _table(stored: Stored) -> Table:
    return by_year(stored.files["table.csv"].decode("utf-8-sig"))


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
    before, after = (_table(each)["catch"] for each in (old, new))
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


def _versions(stored: Stored, other: Stored) -> dict[str, str]:
    """Return the versions, with the code's digest where the release alone would not tell."""
    record, versions = stored.provenance, stored.provenance.versions
    is_alike = versions.get("harvestfit") == other.provenance.versions.get("harvestfit")
    return versions | {"harvestfit": record.code} if is_alike and record.code else versions


def _size(old: Stored, new: Stored) -> dict[str, float | None] | None:
    """Return B/Bmsy in the old advice year as each result has it, and in the new one."""
    then, now = old.summary.status, new.summary.status
    if then.year not in new.years or then.year == now.year or "trajectory.csv" not in new.files:
        return None
    revised = float(new.trajectory["B_Bmsy"][3, new.years.index(then.year)])
    return {"old": then.B_Bmsy.q50, "revised": revised, "new": now.B_Bmsy.q50}


def _side(result: Stored) -> dict[str, Any]:
    summary = result.summary
    return {
        "folder": short_name(result.folder),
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
    data = asdict(TableChange.between(_table(old), _table(new)))
    settings = _settings(old, new)
    versions = list(_differences(_versions(old, new), _versions(new, old)))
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
        "data": data,
        "settings": settings,
        "versions": versions,
        "verdict": verdict,
        **moved,
        "size": _size(old, new),
        "bridge": bridge(old, new, same_data=not any(data.values())) if same_unit else None,
    }
