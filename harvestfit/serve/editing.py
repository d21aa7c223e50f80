"""Changing a stock in the study. Each form carries the stamp of the files that it showed."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from harvestfit.errors import InputError
from harvestfit.ingest import editing, read_stock
from harvestfit.ingest.config import own_config
from harvestfit.ingest.updating import without_records
from harvestfit.serve import questions
from harvestfit.serve.drafts import changed
from harvestfit.serve.fields import Form, sections_of
from harvestfit.serve.runs import start_run
from harvestfit.serve.site import go, language, page, plainly, site, words
from harvestfit.settings.values import listed
from harvestfit.text import message

pages = Blueprint("editing", __name__, url_prefix="/stock/<name>")
Changes = dict[str, Any]
_OF_A_SCENARIO = ("model", "priors", "index", "catch")


def _stated(name: str) -> Mapping[str, Any]:
    return own_config(None, [site().study / site().status(name).stock.source]).own


def _indices(name: str) -> list[str]:
    with suppress(InputError):
        source = site().study / site().status(name).stock.source
        return [
            index.name for index in read_stock(source, without_records(dict(_stated(name)))).indices
        ]
    return []


def _edit(name: str, changes: Changes) -> ResponseReturnValue:
    """Save the changes and assess the stock, unless its table shows a setting to be wrong."""
    study, stamp, source = site().study, request.form["stamp"], site().status(name).stock.source
    editing.check_unchanged(study, name, stamp)
    stated = changed(_stated(name), changes)
    if source.suffix != ".toml" and "records" not in stated:
        try:
            read_stock(study / source, stated)
        except InputError as error:
            if error.place and error.place.setting:
                raise
    editing.edit_settings(study, name, changes, stamp)
    return start_run([name], words("edit.saved"))


def _act(name: str, action: Callable[[], ResponseReturnValue]) -> ResponseReturnValue:
    with site().turn:
        try:
            return action()
        except InputError as error:
            return go("stocks.stock", plainly(error), "bad", name=name)


def _fill(name: str, form: Form, template: str, save: Callable[[Changes], Any]) -> Any:
    """Save a form's changes, or show it with its faults and all that was typed."""
    if request.method == "POST":
        changes = form.changes(language())
        try:
            if not form.faults:
                with site().turn:
                    return save(changes)
        except InputError as error:
            form.blame(error)
    stamp = editing.stamp_of(editing.present_files(site().study, name))
    shown = page(
        template, name=name, form=form, stamp=stamp, scenarios=_stated(name).get("scenario", {})
    )
    return shown, 422 if form.faults else 200


@pages.route("/settings", methods=["GET", "POST"])
def settings(name: str) -> ResponseReturnValue:
    stated = _stated(name)
    form = Form(sections_of(stated, _indices(name)), stated, request.form)
    return _fill(name, form, "settings.html", lambda changes: _edit(name, changes))


@pages.route("/scenario", methods=["GET", "POST"])
def scenario(name: str) -> ResponseReturnValue:
    """Add a scenario. The first is pooled with the stock's own settings, named base."""
    sections = sections_of({}, _indices(name))
    form = Form([s for s in sections if s.label in _OF_A_SCENARIO], {}, request.form)

    def save(changes: Changes) -> ResponseReturnValue:
        title, stated = request.form.get("title", "").strip(), _stated(name)
        others = {} if "scenario" in stated or "grid" in stated else {"base": {"weight": 1}}
        if not title or title in {*stated.get("scenario", ()), *others} or not changes:
            raise InputError(message("serve.scenario.needs"))
        return _edit(name, {"scenario": others | {title: changes}})

    return _fill(name, form, "scenario.html", save)


@pages.post("/scenario/remove")
def remove_scenario(name: str) -> ResponseReturnValue:
    title, left = request.form["title"], set(_stated(name).get("scenario", ()))
    changes = {title: None} if left - {title, "base"} else None
    return _act(name, lambda: _edit(name, {"scenario": changes}))


@pages.post("/answer")
def answer(name: str) -> ResponseReturnValue:
    return _act(name, lambda: _edit(name, questions.answer_in(request.form, language())))


@pages.post("/confirm")
def confirm(name: str) -> ResponseReturnValue:
    """Say that a suspect value is true."""
    series = request.form["series"]
    years = listed(_stated(name).get("table", {}).get("confirmed", {}).get(series, []))
    confirmed = {series: sorted({*years, int(request.form["year"])})}
    return _act(name, lambda: _edit(name, {"table": {"confirmed": confirmed}}))


@pages.post("/remove")
def remove(name: str) -> ResponseReturnValue:
    def take_out() -> ResponseReturnValue:
        if name in site().statuses():
            editing.check_unchanged(site().study, name, request.form["stamp"])
            editing.remove(site().study, name)
        return go("stocks.home", words("edit.removed", name=name), "plain")

    return _act(name, take_out)


@pages.post("/bring-back")
def bring_back(name: str) -> ResponseReturnValue:
    """Restore a removed stock, or the files that an update or an edit replaced."""
    with site().turn:
        study, version = site().study, request.form.get("version")
        if name in editing.removed(study) or (version and site().status(name)):
            editing.bring_back(study, name, version)
        return start_run([site().status(name).stock.name], words("edit.back"))
