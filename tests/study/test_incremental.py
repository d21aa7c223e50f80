"""An incremental run equals a fresh one, whichever setting changes.

The settings and their values are found from the schema. With every one of them, the workflow's
stages must see what those of ``assess`` see. Those that let a fit be reused are also run for real.
"""

import itertools
from contextlib import suppress
from functools import cache
from typing import Literal, get_args, get_origin

import pytest
from pydantic import BaseModel, ValidationError

from harvestfit import InputError, assessment, read_stock, scenario_fits
from harvestfit.errors import as_toml
from harvestfit.results.series import encoded
from harvestfit.settings import Settings
from harvestfit.settings.layers import laid_over
from harvestfit.study.stages import Stages
from harvestfit.study.stocks import find_stocks
from harvestfit.study.work import Work

# The last year has a survey and no catch, so that the interim catch reaches into the fit's years.
TABLE = """\
year,catch,survey
2001,100,10
2002,220,8.5
2003,340,6.2
2004,320,5.2
2005,230,4.2
2006,150,4.4
2007,140,5.4
2008,,5.9
"""
BASE = {
    "sampler": {"ess": 400},
    "risk": {"horizons": [5], "quotas": [100], "efforts": [0.1], "advice_year": 2009},
}
NAME = "survey"
VALUES = [
    *(True, False, 0.4, 2, 500, 2008, 2003, NAME, "utf-16", {"range": [0.2, 0.4]}),
    *({"range": [0.2, 0.4], "year": 2003}, {NAME: NAME}, {NAME: 2003}, {"2003": 2}, {NAME: {}}),
]
"""Each setting takes the first of these, or of its own words, that it accepts."""


def parts_of(annotation):
    yield annotation
    for inner in get_args(annotation):
        yield from parts_of(inner)


def section_in(annotation):
    """Return the table of settings in a field's type, unless that is a prior."""
    for part in parts_of(annotation):
        if isinstance(part, type) and issubclass(part, BaseModel):
            return None if part.model_fields.keys() & {"median", "range"} else part
    return None


def faults(section, stated):
    try:
        section.model_validate(stated)
    except ValidationError as error:
        return {fault["loc"][:1] for fault in error.errors()}
    return set()


@cache
def values_for(section, key):
    """Return the values that a key accepts by itself, other than its default."""
    field = section.model_fields[key]
    literals = (part for part in parts_of(field.annotation) if get_origin(part) is Literal)
    values = [*itertools.chain(*map(get_args, literals)), *VALUES]
    return [v for v in values if v != field.default and (key,) not in faults(section, {key: v})]


def statements(section, key, value):
    """Yield the valid ways to state a value: with the required keys, and at most one other."""
    fields = section.model_fields
    required = [name for name in fields if fields[name].is_required()]
    others = [{name: v} for name in fields for v in values_for(section, name)]
    for other in ({}, *others):
        for chosen in itertools.product(*(values_for(section, name)[:6] for name in required)):
            stated = dict(zip(required, chosen, strict=True)) | other | {key: value}
            if not faults(section, stated):
                yield stated


def changes(section):
    """Yield the path of every setting, and valid settings that change it, the plainest first."""
    for key, field in section.model_fields.items():
        if inner := section_in(field.annotation):
            names = sum(get_origin(part) is dict for part in parts_of(field.annotation))
            for path, ways in changes(inner):
                for _ in range(names):
                    ways = [{NAME: way} for way in ways]
                yield f"{key}.{path}", [{key: way} for way in ways]
        else:
            ways = (next(statements(section, key, v), None) for v in values_for(section, key))
            yield key, list(filter(None, ways))


def stated_in(study, settings):
    """Write the table and these settings, and return the stock's work."""
    (study / "data").mkdir(exist_ok=True)
    (study / "data/hake.csv").write_text(TABLE)
    lines = (f"{key} = {as_toml(value)}\n" for key, value in settings.items())
    (study / "data/hake.toml").write_text("".join(lines))
    return Work(study, *find_stocks(study))


def read(work):
    with suppress(InputError):
        return read_stock(work.study / work.stock.source)
    return None


@pytest.fixture(scope="module")
def every_change(tmp_path_factory):
    """A change of each setting: one that suits the table if any does, or else one to refuse."""
    study, chosen = tmp_path_factory.mktemp("changes"), {}
    for path, ways in changes(Settings):
        assert ways, f"Add to VALUES a value that {path} accepts."
        suited = (way for way in ways if read(stated_in(study, laid_over(BASE, way))))
        chosen[path] = next(suited, ways[0])
    return chosen


@pytest.fixture
def seeing(monkeypatch):
    """Put in place of each costly stage one whose file holds all that the stage is handed."""

    def seen(stage, stock):
        handed = assessment.handed_to(stage, stock)
        return repr([handed.name, encoded(handed), handed.settings.model_dump()]).encode()

    def scenario(stock, name, watch):
        return {"seen": seen("scenario", scenario_fits.stock_in(stock, name))}

    def fit(stock, watch, files_of):
        each = (files_of(name)["seen"] for name in scenario_fits.names_of(stock))
        return {"fit": seen("fit", stock) + b"".join(each)}

    def risk(stock, files, watch, files_of):
        return {"risk": seen("risk", stock) + files["fit"]}

    monkeypatch.setattr(assessment, "scenario_stage", scenario)
    monkeypatch.setattr(assessment, "fit_stage", fit)
    monkeypatch.setattr(assessment, "risk_stage", risk)
    monkeypatch.setattr(assessment, "suspects_stage", lambda stock, files, watch: files)
    monkeypatch.setattr("harvestfit.study.stages.warm", lambda: None)


def test_each_stage_sees_what_it_would_in_a_fresh_run(every_change, seeing, tmp_path):
    base, stale, refused = BASE | {"scenario": {"own": {}}}, [], []
    for path, change in every_change.items():
        Stages(stated_in(tmp_path, base)).files("risk")
        work = stated_in(tmp_path, laid_over(base, change))
        if (stock := read(work)) is None:
            refused.append(path)
            with pytest.raises(InputError):
                Stages(work).make("report")
        elif Stages(work).files("risk")["risk"] != fresh(stock)["risk"]:
            stale.append(path)
    assert stale == []
    assert "risk.interim_catch" not in refused and len(refused) < len(every_change) / 2, refused


def fresh(stock):
    return assessment.fit_and_risk(stock, assessment.Stopwatch())


def test_a_reused_fit_gives_the_results_of_a_fresh_one(every_change, tmp_path):
    """The settings that keep the fit are changed together, in as few batches as can hold them."""
    first = stated_in(tmp_path, BASE)
    fitted, key, batches = Stages(first).files("fit"), first.key("fit"), []
    for change in every_change.values():
        alone = stated_in(tmp_path, laid_over(BASE, change))
        if read(alone) and alone.key("fit") == key:
            add_to_a_batch(batches, change, tmp_path)
    assert any("interim_catch" in batch["risk"] for batch in batches)
    for batch in batches:
        work = stated_in(tmp_path, batch)
        assert work.read("fit") == fitted
        incremental, expected = fitted | Stages(work).files("risk"), fresh(read(work))
        for name in ("fit.json", "summary.json", "trajectory.csv", "risk.csv"):
            assert incremental[name] == expected[name], name


def add_to_a_batch(batches, change, study):
    """Add a change to the first batch that stays valid with it, or else to a new one."""
    for number, batch in enumerate(batches):
        if read(stated_in(study, both := laid_over(batch, change, displace=False))):
            batches[number] = both
            return
    batches.append(laid_over(BASE, change))
