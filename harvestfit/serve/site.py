"""What every page needs: the study, the visitor's language, and the templates."""

import os
import re
import threading
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from flask import abort, current_app, flash, get_flashed_messages, redirect, request, url_for
from jinja2 import Environment, FileSystemLoader
from werkzeug import Response

from harvestfit.errors import InputError
from harvestfit.records.record_set import MOST_BYTES
from harvestfit.report.page import download_name
from harvestfit.report.templating import TEMPLATES, environment
from harvestfit.study.background import Runner, Status, statuses
from harvestfit.text import LANGUAGES, catalogue, say

LANGUAGE_COOKIE = "harvestfit-language"


@dataclass
class Site:
    """One study. Whoever changes its files, or draws a figure, holds the ``turn``."""

    study: Path
    turn: threading.RLock = field(default_factory=threading.RLock)

    @cached_property
    def runner(self) -> Runner:
        return Runner(self.study)

    def statuses(self) -> dict[str, Status]:
        return statuses(self.study) if (self.study / "data").is_dir() else {}

    def status(self, name: str) -> Status:
        return self.statuses().get(name) or abort(404)


def site() -> Site:
    return current_app.extensions["harvestfit"]


def language() -> str:
    """Return the language that the visitor chose, or else the one that the browser prefers."""
    chosen = request.cookies.get(LANGUAGE_COOKIE, "")
    return chosen if chosen in LANGUAGES else request.accept_languages.best_match(LANGUAGES, "en")


def words(key: str, /, **values: Any) -> str:
    return say(language(), f"serve.{key}", **values)


def _word(choice: str) -> str:
    """Return one of a setting's choices in the visitor's language, or else as it is written."""
    return catalogue(language()).get(f"serve.word.{choice}", choice)


def plainly(error: InputError) -> str:
    """Return an error's place and cause, with files named as their owner knows them."""
    text = error.stated(language()).replace(f"{site().study}{os.sep}", "")
    return re.sub(r"\.harvestfit[/\\]drafts[/\\]\w+[/\\]files[/\\]", "", text)


def go(endpoint: str, notice: str = "", tone: str = "good", **values: Any) -> Response:
    """Send the browser on to a page, so that reloading it does nothing twice."""
    if notice:
        flash(notice[:1000], tone)
    return redirect(url_for(endpoint, **values), 303)


@cache
def _templates() -> Environment:
    folders = [Path(__file__).parent / "templates", TEMPLATES]
    templates = environment().overlay(loader=FileSystemLoader(folders))
    templates.globals = templates.globals | {
        "url": url_for,
        "say": words,
        "word": _word,
        "plainly": plainly,
        "cell_text": lambda cell: f"{cell:.12g}" if isinstance(cell, float) else str(cell)[:200],
        "download_name": download_name,
        "most_bytes": MOST_BYTES,
    }
    return templates


def page(template: str, /, **values: Any) -> str:
    """Fill one of the templates here, which build on the report's."""
    shared = {
        "language": language(),
        "notices": get_flashed_messages(with_categories=True),
        "here": request.path if request.method == "GET" else "/",
    }
    return _templates().get_template(template).render(shared | values)
