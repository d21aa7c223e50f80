"""The files of ``results/`` and ``history/``, and no others."""

import io
import zipfile
from pathlib import Path

from flask import Blueprint, Response, abort, send_file

from harvestfit.history.folders import History
from harvestfit.serve.site import site

pages = Blueprint("downloads", __name__)


def _is_within(file: Path, folder: Path) -> bool:
    """Say whether a file lies in a folder, once any link has been followed."""
    return file.is_file() and file.resolve().is_relative_to(folder.resolve())


@pages.get("/<any(results, history):folder>/<path:file>")
def stored(folder: str, file: str) -> Response:
    home = site().study / folder
    return send_file(home / file) if _is_within(home / file, home) else abort(404)


@pages.get("/stock/<name>/whole.zip")
def whole(name: str) -> Response:
    """Return a stock's results and history. They hold its table and settings, and no logbook."""
    study, content = site().study, io.BytesIO()
    folders = study / site().status(name).stock.results, History(study, name).folder
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for folder in folders:
            for file in sorted(f for f in folder.rglob("*") if _is_within(f, folder.parent)):
                archive.write(file, file.relative_to(study))
    content.seek(0)
    return send_file(content, as_attachment=True, download_name=f"{name}.zip")
