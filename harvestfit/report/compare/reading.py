"""Opening the results to compare, and naming them without naming the machine's folders."""

import os
from pathlib import Path
from urllib.parse import quote

from harvestfit.errors import InputError, Place
from harvestfit.history.folders import HISTORY, History
from harvestfit.history.keeping import previous
from harvestfit.results.outdated import changed_files
from harvestfit.results.stored import Stored, damaged, read_files, read_summary
from harvestfit.text import message


def check_folder(folder: Path) -> None:
    """Refuse the usual wrong paths, each with its own remedy."""
    if not folder.is_dir():
        cause = "this is a file" if folder.exists() else "there is no such folder"
        raise InputError(f"{folder}: {cause}. Give one stock's results, such as results/anchovy.")
    inside = sorted(folder.glob("[!.]*/summary.json"))
    if inside and not (folder / "summary.json").exists():
        raise InputError(
            f"{folder}: this holds several results, in a folder each. "
            f"Give one, such as {inside[0].parent}."
        )


def read_result(folder: Path) -> Stored:
    """Read one stock's results. Unlike ``load``, it accepts a copy kept without the draws."""
    check_folder(folder)
    first, last = read_summary(folder).years
    stored = read_files(folder)
    # A stock from parameters has no rows, and one year in its summary.
    # A covariate can have rows in other years too.
    rows = [y for y in stored.table.get("year", []) if first <= y <= last]
    if "year" not in stored.table or rows != (stored.years if first < last else []):
        cause = f"its years are not {first} to {last}, as summary.json says"
        raise damaged(folder / "table.csv", cause)
    return stored


def read_current(folder: Path) -> Stored:
    """Read the newer side of a comparison, which must follow from its study's present files."""
    stored = read_result(folder)
    if changed := changed_files(folder, stored.as_read):
        raise InputError(message("years.outdated.edited", files=changed), Place(str(folder)))
    return stored


def read_update(history: History) -> tuple[Stored | None, Stored]:
    """Return a stock's assessment before the present one, if it has any, and the present one."""
    new = read_current(history.results)
    before = previous(history, new.files, or_same_year=True)
    return (read_result(before) if before else None), new


def short_name(folder: Path) -> str:
    """Return a folder's path from its study, or its own name if it is in none.

    >>> short_name(Path("/home/ana/study/history/hake/2021")), short_name(Path("/home/ana/old"))
    ('history/hake/2021', 'old')
    """
    parts = folder.resolve().parts
    places = (-2, "results"), (-3, HISTORY), (-4, HISTORY)
    start = next((at for at, name in places if parts[at : at + 1] == (name,)), -1)
    return "." if folder == Path() else "/".join(parts[start:])


def link_to(folder: Path, page: Path) -> str | None:
    """Return the address of a folder from a page, unless it would name folders above the study."""
    try:
        steps = Path(os.path.relpath(folder.resolve(), page.resolve().parent)).parts
    except ValueError:  # They are on different drives.
        return None
    if folder == Path() or len(steps) - steps.count("..") > short_name(folder).count("/") + 2:
        return None
    return "".join(quote(os.fsencode(step), safe="") + "/" for step in steps)
