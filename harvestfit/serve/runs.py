"""Starting and stopping a run, and saying how far it has come."""

from collections.abc import Sequence
from typing import Any

from flask import Blueprint, request
from werkzeug import Response

from harvestfit.serve.site import go, language, site, words
from harvestfit.text import catalogue

pages = Blueprint("runs", __name__, url_prefix="/run")


def _back_to(names: Sequence[str], notice: str, tone: str = "good") -> Response:
    if len(names) == 1:
        return go("stocks.stock", notice, tone, name=names[0])
    return go("stocks.home", notice, tone)


def start_run(names: Sequence[str], notice: str = "", again: bool = False) -> Response:
    """Assess these stocks, or all, and go to the page that shows the progress."""
    runner = site().runner
    if runner.start(names, again):
        return _back_to(names, notice)
    if runner.going and not notice:  # A double click.
        return _back_to(names, "")
    busy = words("run.busy" if runner.going else "run.elsewhere")
    return _back_to(names, f"{notice} {busy}".strip(), "warn")


@pages.post("/")
def start() -> Response:
    return start_run(request.form.getlist("stock"), again="again" in request.form)


@pages.post("/stop")
def stop() -> Response:
    site().runner.stop()
    return _back_to(request.form.getlist("stock"), words("run.stopped"), "plain")


@pages.get("/progress")
def progress() -> dict[str, Any]:
    """Return whether a run is going, the share of it that is done, and what it is doing."""
    runner = site().runner
    if (state := runner.progress) is None:
        return {"going": False}
    step = next((step for step in reversed(state.steps) if step.rule), None)
    is_known = step and f"serve.run.rule.{step.rule}" in catalogue(language())
    text = (
        words(f"run.rule.{step.rule}", name=step.stock) if step and is_known else words("run.going")
    )
    share = state.steps[-1].share if state.steps else 0
    return {"going": True, "own": runner.going, "share": share, "text": text}


def last_failure() -> str | None:
    """Return the end of what the last run said, if it failed for no fault of a stock's files."""
    runner = site().runner
    return "\n".join(runner.said.splitlines()[-8:]) if runner.exit_code == 1 else None
