"""The steps from files to a stock: drop, confirm and describe. Next year's file takes them too."""

from dataclasses import replace

from flask import Blueprint, abort, request
from flask.typing import ResponseReturnValue

from harvestfit.errors import InputError
from harvestfit.ingest.record import NoIndexError
from harvestfit.ingest.saving import save
from harvestfit.serve import describing, questions, roles
from harvestfit.serve.drafts import Draft, find_draft, new_draft
from harvestfit.serve.reading import is_about, plot_of, reading_of, shown_rows
from harvestfit.serve.runs import start_run
from harvestfit.serve.site import go, language, page, plainly, site, words
from harvestfit.serve.uploads import uploaded
from harvestfit.settings.layers import laid_over

pages = Blueprint("adding", __name__, url_prefix="/add")


def _draft(key: str) -> Draft:
    """Return a draft. One that is gone was added already, by a double click or in another tab."""
    return find_draft(site().study, key) or abort(go("stocks.home", words("draft.gone"), "plain"))


@pages.route("/", methods=["GET", "POST"])
def drop() -> ResponseReturnValue:
    stock, fault = request.values.get("stock") or None, None
    if request.method == "POST":
        try:
            files, answers = uploaded(request)
            with site().turn:
                draft = new_draft(site().study, files, name=stock, answers=answers)
            return go("adding.confirm", key=draft.id)
        except InputError as error:
            fault = plainly(error)
    shown = page("drop.html", stock=stock, fault=fault, cells=request.form.get("cells", ""))
    return shown, 422 if fault else 200


def _confirmation(draft: Draft, fault: str | None = None) -> str:
    with site().turn:
        reading = reading_of(site().study, draft)
        plot = reading.single and plot_of(reading.single.stock, language())
    place = reading.error.place if reading.error else None
    grids = [*reading.tables.grids, *reading.logbooks]
    return page(
        "confirm.html",
        draft=draft,
        reading=reading,
        fault=fault,
        posted=request.form,
        choices=questions.choices_of(reading.error, language()),
        lacks_index=isinstance(reading.error, NoIndexError) and not draft.catch_only,
        menus=[*roles.table_menus(reading), *roles.record_menus(reading)],
        plot=plot,
        grids=[(g, shown_rows(g, place), place if is_about(place, g) else None) for g in grids],
    )


@pages.get("/<key>")
def confirm(key: str) -> str:
    return _confirmation(_draft(key))


@pages.post("/<key>/answer")
def answer(key: str) -> ResponseReturnValue:
    with site().turn:
        draft = _draft(key)
        try:
            draft.answered(questions.answer_in(request.form, language()))
        except InputError as error:
            return _confirmation(draft, plainly(error)), 422
    return go("adding.confirm", key=key)


@pages.post("/<key>/change")
def change(key: str) -> ResponseReturnValue:
    """Undo the last answer, go on without an index, take one stock of many apart, or rename."""
    with site().turn:
        draft, form = _draft(key), request.form
        if "undo" in form:
            draft.saved(answers=draft.answers[: int(form["undo"])])
        elif "catch_only" in form:
            draft.saved(catch_only=True)
        elif "apart" in form:
            files = {path.name: path.read_bytes() for path in draft.paths}
            draft = new_draft(site().study, files, only=[form["apart"]], answers=draft.answers)
        elif "name" in form:
            draft.saved(name=form["name"].strip() or None)
    return go("adding.confirm", key=draft.id)


@pages.post("/<key>/discard")
def discard(key: str) -> ResponseReturnValue:
    with site().turn:
        _draft(key).discard()
    return go("stocks.home")


@pages.post("/<key>")
def confirmed(key: str) -> ResponseReturnValue:
    """Go on from the confirmation, unless a role was changed: that must be looked at first."""
    with site().turn:
        draft = _draft(key)
        reading = reading_of(site().study, draft)
        changes = roles.changes_of_roles(reading, draft.settings, request.form)
        if changes or reading.error or "again" in request.form:
            draft.answered(changes)
            return go("adding.confirm", key=key)
        if reading.is_many:
            if not (chosen := request.form.getlist("only")):
                return _confirmation(draft, words("confirm.none_chosen")), 422
            draft = draft.saved(chosen=chosen)
        if len(reading.updates) < len(reading.batch.stocks) or not reading.updates:
            return go("adding.describe", key=key, stamp=request.form.get("stamp"))
        return _save(draft, request.form.get("stamp"))


@pages.route("/<key>/describe", methods=["GET", "POST"])
def describe(key: str) -> ResponseReturnValue:
    with site().turn:
        draft, posted = _draft(key), request.form
        reading = reading_of(site().study, draft)
        if reading.error:
            return go("adding.confirm", key=key)
        stock = reading.single.stock if reading.single else None
        stem = reading.single and (draft.name or reading.single.stem)
        form = describing.form_for(stock, draft.settings, posted or {"language": language()})
        if request.method == "POST":
            changes = form.changes(language())
            try:
                told = describing.history_in(stock, posted, language()) if stock else {}
                changes = laid_over(told, changes, displace=False)
            except InputError as error:
                form.faults["advised"] = error
            if not form.faults:
                name = posted.get("name", "").strip()
                described = replace(
                    draft, name=name or draft.name, answers=[*draft.answers, changes]
                )
                try:
                    return _save(described, request.args.get("stamp"))
                except InputError as error:
                    form.blame(error)
    shown = page("describe.html", draft=draft, stock=stock, form=form, posted=posted, stem=stem)
    return shown, 422 if form.faults else 200


def _save(draft: Draft, stamp: str | None) -> ResponseReturnValue:
    """Write the stocks and assess them, if what they replace is what the visitor was shown."""
    study = site().study
    reading = reading_of(study, draft)
    if reading.error:
        raise reading.error
    if reading.updates and stamp != reading.stamp:
        draft.saved()
        return go("adding.confirm", words("confirm.look_again"), "warn", key=draft.id)
    chosen = [new for new in reading.batch.stocks if new.stem in draft.chosen or not draft.chosen]
    save(chosen, study, draft.paths, force=True)
    draft.discard()
    return start_run([new.stem for new in chosen], words("confirm.saved", count=len(chosen)))
