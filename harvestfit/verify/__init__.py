"""Assessing a result's stored inputs again, and saying whether its numbers hold."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest

from harvestfit.assessment import Progress, run_stages
from harvestfit.history.tables import TableChange, by_year
from harvestfit.results import Stored
from harvestfit.results.manifest import Manifest
from harvestfit.results.outdated import changed_files
from harvestfit.results.stored import DATA_FILES
from harvestfit.text import Message, message
from harvestfit.verify.numbers import Difference, beyond_noise, exact_differences

_MOST_LISTED = 10


@dataclass(frozen=True)
class Verification:
    """Whether the numbers agree, and what to say of it. The last line is the conclusion."""

    agrees: bool
    lines: list[Message]


def verify(stored: Stored, progress: Progress | None = None) -> Verification:
    """Assess the stored inputs again, and compare.

    With the same code, libraries and machine, every number must be the same. With others, the
    main ones must agree within Monte Carlo error.
    """
    again = run_stages(stored.as_read, progress=progress)
    altered = [
        name
        for name in Manifest.read(stored.folder).altered(stored.folder)
        if name in DATA_FILES and name in stored.files
    ]
    environment, table = list(_environment(stored, again)), _table_change(stored, again)
    exact = exact_differences(stored.summary_json(), again.summary_json())
    exact += _other_files(stored, again)
    is_exact = not (exact and environment) or "summary.json" in altered
    differing = exact if is_exact else beyond_noise(stored.summary, again.summary)

    lines = environment or [message("years.verify.same_code", code=again.provenance.code)]
    if edited := changed_files(stored.folder, stored.as_read):
        lines.append(message("years.verify.edited", files=edited))
    if altered:
        lines.append(message("years.verify.altered", files=altered))
    lines += [message("years.verify.table", change=line) for line in table.lines()]
    lines += [_line(each) for each in differing[:_MOST_LISTED]]
    if len(differing) > _MOST_LISTED:
        lines.append(message("years.verify.more", count=len(differing) - _MOST_LISTED))
    agrees = not (differing or table)
    conclusion = "differs" if not agrees else "same" if is_exact else "within_error"
    return Verification(agrees, [*lines, message(f"years.verify.{conclusion}")])


def _environment(stored: Stored, again: Stored) -> Iterator[Message]:
    """Yield a line for the code, the machine and each library that is not as it was."""

    def facts(result: Stored) -> dict[str, str | None]:
        record = result.provenance
        pins = result.files.get("requirements-used.txt", b"").decode(errors="replace").split()
        libraries = dict(pin.split("==", 1) for pin in pins if "==" in pin)
        code = record.code or record.versions.get("harvestfit")
        return {**record.versions, **libraries, "harvestfit": code, "machine": record.machine}

    then, now = facts(stored), facts(again)
    for name, was in then.items():
        if was is not None and was != now.get(name):
            key = {"harvestfit": "code", "machine": "machine"}.get(name, "library")
            yield message(f"years.verify.{key}", name=name, then=was, now=now.get(name) or "–")


def _table_change(stored: Stored, again: Stored) -> TableChange:
    """Return how ``table.csv`` differs from the series in ``stock.json``, which were assessed."""
    _ = stored.table  # This names a damaged file.
    assessed, shown = (by_year(x.files["table.csv"].decode("utf-8-sig")) for x in (again, stored))
    return TableChange.between(assessed, shown)


def _other_files(stored: Stored, again: Stored) -> Iterator[Difference]:
    """Yield the first differing line of each table of results, and any draws that differ."""
    for name in ("population.csv", "trajectory.csv", "risk.csv"):
        if name in stored.files:
            sides = (x.files[name].decode(errors="replace").splitlines() for x in (stored, again))
            pairs = enumerate(zip_longest(*sides), 1)
            yield from [Difference(f"{name}:{n}", a, b) for n, (a, b) in pairs if a != b][:1]
    if "posterior.nc" in stored.files and not stored.posterior.equals(again.posterior):
        yield Difference("posterior.nc", stored.posterior, again.posterior)


def _line(difference: Difference) -> Message:
    name, stored, now = difference
    if all(isinstance(x, float | int | str | None) and len(str(x)) < 60 for x in (stored, now)):
        return message("years.verify.number", name=name, stored=str(stored), now=str(now))
    return message("years.verify.other", name=name)
