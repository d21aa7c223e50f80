"""The study's home page, and a page for each stock."""

import json
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

from flask import Blueprint, redirect, request
from werkzeug import Response

from harvestfit.errors import InputError
from harvestfit.history.folders import History
from harvestfit.ingest import editing
from harvestfit.ingest.config import own_config
from harvestfit.report.compare.wording import ComparisonWording
from harvestfit.report.headlines import Headlines
from harvestfit.results import read_summary
from harvestfit.results.schema import Summary
from harvestfit.results.schema.suspects import SuspectRow
from harvestfit.serve import questions, runs
from harvestfit.serve.drafts import all_drafts
from harvestfit.serve.site import LANGUAGE_COOKIE, language, page, site
from harvestfit.study.background import Status
from harvestfit.text.stored import from_json

pages = Blueprint("stocks", __name__)
_A_YEAR = 365 * 24 * 3600


@lru_cache(maxsize=1000)
def _summary(folder: Path, written: int) -> Summary:
    return read_summary(folder)


def _facts(status: Status) -> Headlines | None:
    """Return a stock's answers, if they are of its present files."""
    folder = site().study / status.stock.results
    with suppress(InputError, OSError):  # A run may be replacing them at this moment.
        if status.state == "current":
            written = (folder / "summary.json").stat().st_mtime_ns
            return Headlines(_summary(folder, written), language())
    return None


def _suspects(facts: Headlines) -> list[tuple[SuspectRow, str]]:
    """Return each value in doubt, with the reason in the visitor's language."""
    rows = facts.summary.suspects
    return [(row, facts.render(from_json(row.reason_message.model_dump()))) for row in rows]


def _stated(status: Status) -> Mapping[str, Any]:
    with suppress(InputError):
        return own_config(None, [site().study / status.stock.source]).own
    return {}


def _what_moved(folder: Path) -> list[str]:
    with suppress(OSError):
        changes = json.loads((folder / "change.json").read_bytes())
        return ComparisonWording(changes, language()).lead()
    return []


@pages.get("/")
def home() -> str:
    study, progress = site().study, runs.progress()
    return page(
        "home.html",
        study=study.name,
        progress=progress,
        failure=runs.last_failure(),
        stocks=[(name, status, _facts(status)) for name, status in site().statuses().items()],
        drafts=all_drafts(study),
        removed=editing.removed(study),
        has_index=(study / "results/index.html").is_file(),
    )


@pages.get("/stock/<name>")
def stock(name: str) -> str:
    progress = runs.progress()  # Before the status, so that a run's end is never missed.
    study, status = site().study, site().status(name)
    facts = _facts(status)
    return page(
        "stock.html",
        name=name,
        progress=progress,
        failure=runs.last_failure(),
        status=status,
        facts=facts,
        suspects=_suspects(facts) if facts else [],
        has_table="parameters" not in _stated(status),
        choices=questions.choices_of(status.error, language()),
        stamp=editing.stamp_of(editing.present_files(study, name)),
        moved=_what_moved(study / status.stock.results) if facts else [],
        years={year: folder.name for year, folder in History(study, name).years().items()},
        versions=[folder.name for folder in History(study, name).versions()],
    )


@pages.post("/language")
def choose_language() -> Response:
    here = request.form["here"]
    is_own = here.startswith("/") and not here.startswith(("//", "/\\"))
    response = redirect(here if is_own else "/", 303)
    response.set_cookie(LANGUAGE_COOKIE, request.form["language"], _A_YEAR, samesite="Lax")
    return response
