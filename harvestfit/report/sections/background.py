"""What the results rest on: assumptions, the reading of the table, terms and provenance."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from harvestfit.model.distributions import described_density
from harvestfit.model.observation import links_of
from harvestfit.report.case import Case, Row
from harvestfit.report.document import Bullets, Cell, Paragraph, Section, Table
from harvestfit.report.sections.brief import interim
from harvestfit.report.sections.checks import would_help
from harvestfit.report.sections.parts import section
from harvestfit.settings.fitting import Parameters
from harvestfit.settings.values import Prior

_Z95 = 1.96
_TERMS = "msy", "k", "overfished", "effort", "index", "prior", "draw", "process", "error"


def _prior_text(case: Case, prior: Row) -> str:
    if "gamma_shape" in prior:
        return case.say("report.assumptions.gamma", **prior)
    sides = -_Z95, 0, _Z95
    if "atanh_mean" in prior:
        values = [math.tanh(prior["atanh_mean"] + z * prior["atanh_sd"]) for z in sides]
    elif "fade_above_1" in prior:
        grid = prior["median"] * np.exp(np.linspace(-6, 6, 2401) * prior["log_sd"])
        below = described_density(prior, grid).cumsum()
        values = np.interp([0.025, 0.5, 0.975], below / below[-1], grid).tolist()
    else:
        values = [prior["median"] * math.exp(z * prior["log_sd"]) for z in sides]
    return case.estimate(dict(zip(("q025", "q50", "q975"), values, strict=True)))


def _typed(parameters: Parameters) -> dict[str, Row]:
    typed = {"r": parameters.r, "K": parameters.K, "B": parameters.population}
    pairs = {n: v.lognormal() if isinstance(v, Prior) else (v, 0.0) for n, v in typed.items()}
    return {n: {"median": m, "log_sd": sd, "source": "settings"} for n, (m, sd) in pairs.items()}


def _priors(case: Case) -> Table:
    settings = case.stock.settings
    priors = case.summary["priors"] if settings.parameters is None else _typed(settings.parameters)
    level = (settings.priors.resilience or "").replace(" ", "_")
    resilience = level and case.say(f"report.resilience.{level}")
    rows = [
        [
            *case.cells("quantity", name),
            Cell(case.say(f"report.origin.{prior['source']}", resilience=resilience)),
            Cell(_prior_text(case, prior)),
        ]
        for name, prior in priors.items()
    ]
    header = case.cells("assumptions", "quantity", "origin", "prior")
    return Table(case.say("report.assumptions.table"), header, rows, layout="prose")


def _index_lines(case: Case) -> Iterator[str]:
    """Describe how the indices follow the stock, naming together those that do so alike."""
    alike: dict[Any, list[str]] = {}
    for index, link in zip(case.stock.indices, links_of(case.stock), strict=True):
        alike.setdefault((link, case.stock.settings.of_index(index.name).q), []).append(index.name)
    for (link, prior), names in alike.items():
        values = {"timing": link.timing, "beta": link.beta, "creep": 100 * math.expm1(link.drift)}
        plain = link.beta == 1 and link.drift == 0
        yield case.say(f"report.model.{'index' if plain else 'index_bent'}", names=names, **values)
        if prior is not None:
            median, log_sd = prior.lognormal()
            stated = _prior_text(case, {"median": median, "log_sd": log_sd})
            yield case.say("report.model.q_prior", names=names, prior=stated)


def _model_lines(case: Case) -> Iterator[str]:
    settings, model = case.stock.settings, case.summary["model"]
    peak = case.fit.draws.dynamics.msy_depletion
    yield case.say(f"report.model.{model['growth']}", shape=model["shape"], peak=peak)
    yield case.say(f"report.model.{model['dynamics']}")
    if settings.parameters is None:
        yield case.say("report.model.catch")
        yield from _index_lines(case)
    else:
        noise = settings.parameters.process_error
        yield case.say(f"report.model.{'noisy' if noise else 'calm'}", noise=noise)
    if between := interim(case):
        yield between
    if not case.unfit:
        yield case.say("report.model.rule", **settings.risk.rule.model_dump())
    yield case.say("report.model.unchanging")


def assumptions(case: Case) -> Section:
    priors, source = case.summary["priors"], case.stock.settings.source
    vague = priors and priors["r"]["source"] == "default"
    return section(
        case,
        "assumptions",
        Paragraph(case.say("report.source", source=source)) if source else None,
        _priors(case),
        Paragraph(case.say("report.assumptions.vague_r")) if vague else None,
        Bullets(case.say("report.model.title"), list(_model_lines(case))),
        None if case.stock.has_table else would_help(case),
        marked=False,
    )


def reading(case: Case) -> Section | None:
    notes = [note.render(case.language) for note in case.stock.notes]
    if not notes or not case.stock.has_table:
        return None
    return section(case, "reading", Bullets("", notes), marked=False)


def terms(case: Case) -> Section:
    rows = [case.cells(f"term.{term}", "name", "meaning") for term in _TERMS]
    table = Table("", case.cells("terms", "term", "meaning"), rows, layout="prose")
    return section(case, "terms", table, marked=False)


def provenance(case: Case, record: dict[str, Any]) -> Section:
    start, sampler = case.findings.outlook.start, case.summary["sampler"]
    draws = case.number(len(start.depletion), 6)
    facts = {
        "finished": record["times"]["finished"].replace("T", " ").replace("+00:00", " UTC"),
        "versions": ", ".join(f"{name} {number}" for name, number in record["versions"].items()),
        "seed": str(record["seed"]),
        "draws": case.say("report.provenance.sampled", **sampler) if sampler else draws,
    }
    if case.summary["curve"]:
        facts["curve"] = case.say(
            "report.provenance.curve_sampled", **case.summary["curve"]["mcmc"]
        )
    rows = [[*case.cells("provenance", name), Cell(text)] for name, text in facts.items()]
    rows += [[Cell(name, "SHA-256"), Cell(digest)] for name, digest in record["inputs"].items()]
    table = Table("", case.cells("provenance", "item", "value"), rows, layout="prose")
    return section(case, "provenance", table, marked=False)
