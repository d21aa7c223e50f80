"""The application: its pages, its guard, and what it shows when something goes wrong."""

from pathlib import Path

from flask import Flask
from werkzeug.exceptions import HTTPException

from harvestfit.errors import InputError
from harvestfit.files import disk_error_text
from harvestfit.ingest.limits import MEGABYTE
from harvestfit.records.record_set import MOST_BYTES
from harvestfit.serve import adding, downloads, editing, guard, runs, stocks
from harvestfit.serve.site import Site, page, plainly, words

MOST_UPLOAD = MOST_BYTES + MEGABYTE


def _failure(error: Exception) -> tuple[str, int]:
    if isinstance(error, InputError):
        return page("failure.html", cause=plainly(error)), 400
    if isinstance(error, OSError):
        return page("failure.html", cause=disk_error_text(error)), 500
    code = getattr(error, "code", None) or 500
    key = {403: "forbidden", 404: "not_found", 413: "too_large"}.get(code, "other")
    return page("failure.html", cause=words(f"failure.{key}", most=MOST_BYTES // MEGABYTE)), code


def create_app(study: Path, token: str) -> Flask:
    """Return the application for one study, which answers only to those who have the token."""
    app = Flask(__name__, static_folder=None)
    app.config.update(
        SECRET_KEY=token,
        SESSION_COOKIE_NAME=guard.cookie_name("notices", token),
        SESSION_COOKIE_SAMESITE="Lax",
        MAX_CONTENT_LENGTH=MOST_UPLOAD,
        MAX_FORM_MEMORY_SIZE=MOST_UPLOAD,  # Pasted cells come as a field.
        MAX_FORM_PARTS=20_000,
    )
    app.extensions["harvestfit"] = Site(study.absolute())
    guard.protect(app, token)
    for part in (stocks, adding, editing, runs, downloads):
        app.register_blueprint(part.pages)
    for kind in (InputError, OSError, HTTPException):
        app.register_error_handler(kind, _failure)
    return app
