"""Putting assessments on record before a run replaces a stock's results."""

import json
from collections.abc import Mapping
from pathlib import Path

from harvestfit.history.folders import History, holds

_ON_RECORD = (
    *("stock.json", "table.csv", "provenance.json", "requirements-used.txt"),
    *("summary.json", "trajectory.csv"),
)
"""The inputs and the main results. The other results can be made again from them."""
_NOT_KEPT = ("OUTDATED.txt", ".harvestfit-draft-*")


def keep(history: History, incoming: Mapping[str, bytes]) -> None:
    """Keep the outgoing assessment, and record the ``incoming`` one. A repeat adds nothing.

    The outgoing one is kept whole if it is for another year, or if other code made it. The
    incoming one is recorded at once, so that a clone without ``results/`` remembers its advice.
    """
    outgoing = _record_in(history.results)
    if (was := _year_and_code(outgoing)) is not None:
        if not history.runs():
            history.add_run(outgoing)
        kept = history.years().get(was[0])
        if was != _year_and_code(incoming) and not (kept and holds(kept, _identity(outgoing))):
            history.add_year(was[0], history.results, _NOT_KEPT)
    runs = history.runs()
    is_repeat = runs and holds(runs[-1], _identity(incoming))
    if not is_repeat or _year_and_code(_record_in(runs[-1])) != _year_and_code(incoming):
        history.add_run({name: incoming[name] for name in _ON_RECORD})


def records(history: History) -> list[Path]:
    """Return every assessment on record, or else the results, which ``keep`` will record first."""
    runs = history.runs()
    return runs or ([history.results] if _year_and_code(_record_in(history.results)) else [])


def previous(
    history: History, present: Mapping[str, bytes], or_same_year: bool = False
) -> Path | None:
    """Return the last assessment for the latest advice year before the ``present`` one's.

    If there is none, ``or_same_year`` takes the last different one for its own year.
    """
    now = _year_and_code(present)
    latest: dict[int, Path] = {}
    for folder in history.runs() or history.years().values():
        then = _year_and_code(_record_in(folder))
        if now and then and not (then == now and holds(folder, _identity(present))):
            latest[then[0]] = folder
    own = now[0] if now else 0
    year = max((year for year in latest if year < own), default=own if or_same_year else None)
    if year is None or year not in latest:
        return None
    whole = history.years().get(year)
    return whole if whole and holds(whole, _identity(_record_in(latest[year]))) else latest[year]


def _record_in(folder: Path) -> dict[str, bytes]:
    return {name: (folder / name).read_bytes() for name in _ON_RECORD if (folder / name).is_file()}


def _identity(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Return the files that tell assessments apart. The provenance differs by its time alone."""
    return {name: files[name] for name in ("summary.json", "table.csv")}


def _year_and_code(files: Mapping[str, bytes]) -> tuple[int, str | None] | None:
    """Return the advice year and the code's digest, or ``None`` if these are no whole results."""
    try:
        year = int(json.loads(_identity(files)["summary.json"])["status"]["year"])
        return year, json.loads(files["provenance.json"]).get("code")
    except (AttributeError, LookupError, TypeError, ValueError):
        return None
