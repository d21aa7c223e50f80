"""What the results rest on: the priors, and the model in words."""

import json
import math
from collections.abc import Iterator
from typing import Any

from harvestfit.model.observation import links_of
from harvestfit.report.document import Bullets, Cell, Paragraph, ReportSection, ReportTable
from harvestfit.report.priors import prior_text, quantity_name
from harvestfit.report.sections.parts import section
from harvestfit.report.stock_report import StockReport
from harvestfit.settings.values import Prior
from harvestfit.theory.step import msy_depletion


def _stated(value: float | Prior) -> dict[str, Any]:
    median, log_sd = value.lognormal() if isinstance(value, Prior) else (value, 0.0)
    return {"median": median, "log_sd": log_sd, "source": "settings"}


def _origin(report: StockReport, prior: dict[str, Any]) -> str:
    if prior.get("implied"):
        return report.say("report.origin.implied")
    key, settings = f"report.origin.{prior.get('source')}", report.stock.settings
    if not report.knows(key):
        return str(prior.get("source", "–"))
    resilience = (settings.priors.resilience or "").replace(" ", "_")
    level = resilience and report.say(f"report.resilience.{resilience}")
    stated = {"preset": settings.model.preset, "exploitation": settings.priors.exploitation}
    return report.say(key, resilience=level, **stated)


def _priors(report: StockReport) -> ReportTable | None:
    settings, priors = report.stock.settings, dict(report.summary.priors or {})
    if typed := settings.parameters:
        priors = {"r": _stated(typed.r), "K": _stated(typed.K), "B": _stated(typed.population)}
    for index in report.fitted_indices:
        if q := settings.of_index(index.name).q_prior:
            priors[f"q[{index.name}]"] = _stated(q)
    for name, key in ("process_error", "sigma"), ("observation_error", "tau"):
        if isinstance(fixed := getattr(settings.priors, name), int | float):
            priors[key] = _stated(fixed)
    rows = [
        [
            *map(
                Cell,
                (quantity_name(report, key), _origin(report, prior), prior_text(report, prior)),
            )
        ]
        for key, prior in priors.items()
    ]
    header = report.cells("assumptions", "quantity", "origin", "prior")
    title = report.say("report.assumptions.table")
    return ReportTable(title, header, rows, layout="prose") if rows else None


def _index_lines(report: StockReport) -> Iterator[str]:
    """Describe how the indices follow the stock, naming together those that do so alike."""
    alike: dict[str, list[str]] = {}
    for index, link in zip(report.stock.indices, links_of(report.stock), strict=True):
        stated = report.stock.settings.of_index(index.name)
        bent, creeps = (
            not isinstance(v, int | float) for v in (stated.hyperstability, stated.creep)
        )
        applies = {
            "proportional": link.beta == 1 and not bent,
            "power": link.beta != 1 and not bent,
            "estimated_power": bent,
            "at_start": link.timing == 0,
            "at_middle": link.timing == 0.5,
            "timing": link.timing not in (0, 0.5),
            "creep": link.drift != 0 and not creeps,
            "estimated_creep": creeps,
            "absolute": stated.absolute,
            "fixed_error": stated.fixed_error > 0,
            "weight": stated.weight != 1,
            "low_zeros": stated.zeros == "low",
        }
        values = {"timing": link.timing, "beta": link.beta, "creep": 100 * math.expm1(link.drift)}
        values |= {"error": stated.fixed_error, "weight": stated.weight}
        keys = [key for key, holds in applies.items() if holds] if stated.use else ["unused"]
        words = "; ".join(report.say(f"report.link.{key}", **values) for key in keys)
        alike.setdefault(words, []).append(index.name)
    for words, names in alike.items():
        yield report.say("report.model.index", names=names, words=words)


def _catch_lines(report: StockReport) -> Iterator[str]:
    catch = report.stock.settings.catch
    if catch.multiplier == 1 and not catch.cv:
        yield report.say("report.model.catch")
    if catch.cv:
        yield report.say("report.model.catch_cv", cv=catch.cv)
    if catch.multiplier != 1:
        key = "estimated_multiplier" if isinstance(catch.multiplier, Prior) else "multiplier"
        until = report.say("report.model.until", until=catch.until) if catch.until else ""
        yield report.say(f"report.model.{key}", factor=catch.multiplier, until=until)
        yield report.say("report.model.true_catch")


def _model_lines(report: StockReport) -> Iterator[str]:
    settings, model = report.stock.settings, report.summary.model
    growth = "estimated_shape" if isinstance(settings.model.shape, Prior) else model.growth
    key, peak = f"report.model.{growth}", msy_depletion(model.shape)
    key = key if report.knows(key) else "report.model.pella-tomlinson"
    yield report.say(key, shape=model.shape, peak=peak)
    yield report.say(f"report.model.{'discrete' if settings.model.discrete else 'continuous'}")
    if settings.parameters is None:
        yield from _catch_lines(report)
        yield from _index_lines(report)
    else:
        noise = settings.parameters.process_error
        yield report.say(f"report.model.{'noisy' if noise else 'calm'}", noise=noise)
    for name, covariate in settings.covariate.items():
        lag = (
            report.say("report.model.lag", span=report.years(covariate.lag))
            if covariate.lag
            else ""
        )
        future = "; ".join(report.number(value, 4) for value in covariate.future)
        key = "covariate_stated" if future else "covariate"
        yield report.say(f"report.model.{key}", name=name, lag=lag, future=future)
    if model.error:
        yield report.say("report.model.error")
    yield report.say("report.model.unchanging")


def _as_typed(settings: dict[str, Any], prefix: str = "") -> Iterator[str]:
    """Yield settings as dotted keys with their values."""
    for key, value in settings.items():
        if isinstance(value, dict):
            yield from _as_typed(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key} = {json.dumps(value, ensure_ascii=False)}"


def _scenario_lines(report: StockReport) -> Iterator[str]:
    """Say what each scenario changes. In a grid, that is what each level of an axis changes."""
    shared: dict[str, list[str]] = {}
    for row in report.summary.scenarios:
        changes = list(_as_typed(row.settings))
        for name in [f"{axis}: {level}" for axis, level in row.levels.items()] or [row.name]:
            shared[name] = [change for change in shared.get(name, changes) if change in changes]
    for name, changes in sorted(shared.items(), key=lambda entry: entry[0].partition(": ")[0]):
        yield f"{name} — {'; '.join(changes) or report.say('report.assumptions.unchanged')}"


def assumptions(report: StockReport) -> ReportSection:
    priors, source = report.summary.priors or {}, report.stock.settings.source
    vague = priors.get("r", {}).get("source") in ("default", "learnt")
    vague = vague and not report.summary.scenarios  # They may state it.
    changes = list(_scenario_lines(report))
    return section(
        report,
        "assumptions",
        Paragraph(report.say("report.source", source=source)) if source else None,
        _priors(report),
        Paragraph(report.say("report.assumptions.vague_r")) if vague else None,
        Bullets(report.say("report.model.title"), list(_model_lines(report))),
        Bullets(report.say("report.assumptions.changes"), changes) if changes else None,
        marked=False,
    )
