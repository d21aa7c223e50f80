"""A comparison as a page."""

from pathlib import Path
from typing import Any

from harvestfit.errors import InputError
from harvestfit.files import write_whole
from harvestfit.report.compare.wording import ComparisonWording
from harvestfit.results import Stored


def check_page_path(path: Path) -> None:
    """Refuse a path that cannot take the page, or where it would replace a report or an index."""
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: the comparison is a web page. End its name with .html.")
    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"{path}: name a file in a folder that exists.")
    beside = {"report.html": "summary.json", "index.html": "portfolio.csv"}.get(path.name.lower())
    if beside and (path.parent / beside).exists():
        raise InputError(f"{path}: this page belongs to the results. Choose another name.")


def comparison_page(old: Stored, new: Stored, changes: dict[str, Any]) -> str:
    from harvestfit.report.compare.figures import comparison_figures
    from harvestfit.report.state import state_of
    from harvestfit.report.templating import render

    language = new.summary.language
    return render(
        "compare.html",
        language,
        changes=changes,
        wording=ComparisonWording(changes, language),
        states={"old": state_of(old.summary), "new": state_of(new.summary)},
        figures=dict(comparison_figures(old, new, changes, language)),
    )


def write_page(old: Stored, new: Stored, changes: dict[str, Any], path: Path) -> None:
    check_page_path(path)
    write_whole(path, comparison_page(old, new, changes).encode("utf-8", errors="replace"))
