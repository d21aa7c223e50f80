"""Opening a results folder to compare it."""

from pathlib import Path

from harvestfit.errors import InputError
from harvestfit.results.stored import DATA_FILES, Stored, damaged, read_summary


def check_folder(folder: Path) -> None:
    """Refuse the usual wrong paths, each with its own remedy."""
    if not folder.is_dir():
        cause = "this is a file" if folder.exists() else "there is no such folder"
        raise InputError(f"{folder}: {cause}. Give one stock's results, such as results/anchovy.")
    inside = sorted(folder.glob("[!.]*/summary.json"))
    if inside and not (folder / "summary.json").exists():
        raise InputError(
            f"{folder}: this holds a folder for each stock. Give one, such as {inside[0].parent}."
        )


def read_result(folder: Path) -> Stored:
    """Read one stock's results. Unlike ``load``, it accepts a copy kept without the draws."""
    check_folder(folder)
    first, last = read_summary(folder).years
    present = (folder / name for name in DATA_FILES if (folder / name).is_file())
    stored = Stored({path.name: path.read_bytes() for path in present}, folder)
    # A stock from parameters has no rows, and one year in its summary.
    # A covariate can have rows in other years too.
    rows = [y for y in stored.table.get("year", []) if first <= y <= last]
    if "year" not in stored.table or rows != (stored.years if first < last else []):
        cause = f"its years are not {first} to {last}, as summary.json says"
        raise damaged(folder / "table.csv", cause)
    return stored
