"""A comparison as a page."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from harvestfit.errors import InputError
from harvestfit.files import json_text, write_whole
from harvestfit.history.folders import History
from harvestfit.history.keeping import previous
from harvestfit.report.compare.changes import comparison
from harvestfit.report.compare.reading import link_to, read_result
from harvestfit.report.compare.wording import ComparisonWording
from harvestfit.results import Stored

_PAGES_OF_RESULTS = {
    "report.html": "summary.json",
    "change.html": "change.json",
    "index.html": "portfolio.csv",
}
"""Each page that a run writes, and a file beside which it is known for one."""


def check_page_path(path: Path) -> None:
    """Refuse a path that cannot take the page, or where it would replace a report or an index."""
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: the comparison is a web page. End its name with .html.")
    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"{path}: name a file in a folder that exists.")
    beside = _PAGES_OF_RESULTS.get(path.name.lower())
    if beside and (path.parent / beside).exists():
        raise InputError(f"{path}: this page belongs to the results. Choose another name.")


def comparison_page(old: Stored, new: Stored, changes: dict[str, Any], path: Path) -> bytes:
    """Return the page, with links that hold when it is saved at ``path``."""
    from harvestfit.report.compare.figures import comparison_figures
    from harvestfit.report.state import state_of
    from harvestfit.report.templating import render

    language, sides = new.summary.language, {"old": old, "new": new}
    # The page of a run's own results is written before their report.
    folders = {
        side: link_to(stored.folder, path)
        for side, stored in sides.items()
        if stored.folder == path.parent or (stored.folder / "report.html").is_file()
    }
    page = render(
        "compare.html",
        language,
        changes=changes,
        wording=ComparisonWording(changes, language),
        states={side: state_of(stored.summary) for side, stored in sides.items()},
        links={side: f"{link}report.html" for side, link in folders.items() if link is not None},
        figures=dict(comparison_figures(old, new, changes, language)),
    )
    return page.encode("utf-8", errors="replace")


def write_page(old: Stored, new: Stored, changes: dict[str, Any], path: Path) -> None:
    check_page_path(path)
    write_whole(path, comparison_page(old, new, changes, path))


def write_study_page(
    study: Mapping[str, dict[str, Any] | str], language: str, path: Path, results: Path
) -> None:
    """Write a page with a row for each stock: its comparison, or the reason why it has none."""
    from harvestfit.report.templating import render

    rows = {
        name: found if isinstance(found, str) else ComparisonWording(found, language)
        for name, found in study.items()
    }
    pages = {
        name: link + page
        for name in study
        for page in ("report.html", "change.html")
        if (results / name / page).is_file() and (link := link_to(results / name, path))
    }
    page = render("compare_study.html", language, rows=rows, pages=pages)
    write_whole(path, page.encode("utf-8", errors="replace"))


def change_files(history: History, stored: Stored) -> dict[str, bytes]:
    """Return ``change.json`` and ``change.html``, if the stock has an earlier advice year."""
    if (before := previous(history, stored.files)) is None:
        return {}
    old, new = read_result(before), replace(stored, folder=history.results)
    changes = comparison(old, new)
    page = comparison_page(old, new, changes, history.results / "change.html")
    return {"change.json": json_text(changes).encode(errors="replace"), "change.html": page}
