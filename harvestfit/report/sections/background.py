"""What the results rest on: assumptions, the reading of the table, terms and provenance."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from harvestfit.model.distributions import described_density
from harvestfit.model.observation import links_of
from harvestfit.report.brief.status import interim
from harvestfit.report.document import Bullets, Cell, Paragraph, ReportTable, Section
from harvestfit.report.sections.checks import would_help
from harvestfit.report.sections.parts import section
from harvestfit.report.stock_report import StockReport
from harvestfit.results.schema import Quantiles
from harvestfit.settings.fitting import Parameters
from harvestfit.settings.values import Prior

_Z95 = 1.96
_TERMS = "msy", "k", "overfished", "limit", "effort", "index", "prior", "draw", "process", "error"


def _prior_text(report: StockReport, prior: Any) -> str:
    if "gamma_shape" in prior:
        return report.say("report.assumptions.gamma", **prior)
    sides = -_Z95, 0, _Z95
    if "atanh_mean" in prior:
        values = [math.tanh(prior["atanh_mean"] + z * prior["atanh_sd"]) for z in sides]
    elif "fade_above_1" in prior:
        grid = prior["median"] * np.exp(np.linspace(-6, 6, 2401) * prior["log_sd"])
        below = described_density(prior, grid).cumsum()
        values = np.interp([0.025, 0.5, 0.975], below / below[-1], grid).tolist()
    else:
        values = [prior["median"] * math.exp(z * prior["log_sd"]) for z in sides]
    return report.estimate(
        Quantiles.model_construct(None, **dict(zip(("q025", "q50", "q975"), values, strict=True)))
    )


def _typed(parameters: Parameters) -> dict[str, Any]:
    typed = {"r": parameters.r, "K": parameters.K, "B": parameters.population}
    pairs = {n: v.lognormal() if isinstance(v, Prior) else (v, 0.0) for n, v in typed.items()}
    return {n: {"median": m, "log_sd": sd, "source": "settings"} for n, (m, sd) in pairs.items()}


def _priors(report: StockReport) -> ReportTable:
    settings = report.stock.settings
    priors = report.summary.priors if settings.parameters is None else _typed(settings.parameters)
    level = (settings.priors.resilience or "").replace(" ", "_")
    resilience = level and report.say(f"report.resilience.{level}")
    rows = [
        [
            *report.cells("quantity", name),
            Cell(report.say(f"report.origin.{prior['source']}", resilience=resilience)),
            Cell(_prior_text(report, prior)),
        ]
        for name, prior in (priors or {}).items()
    ]
    header = report.cells("assumptions", "quantity", "origin", "prior")
    return ReportTable(report.say("report.assumptions.table"), header, rows, layout="prose")


def _index_lines(report: StockReport) -> Iterator[str]:
    """Describe how the indices follow the stock, naming together those that do so alike."""
    alike: dict[Any, list[str]] = {}
    for index, link in zip(report.stock.indices, links_of(report.stock), strict=True):
        alike.setdefault((link, report.stock.settings.of_index(index.name).q), []).append(
            index.name
        )
    for (link, prior), names in alike.items():
        values = {"timing": link.timing, "beta": link.beta, "creep": 100 * math.expm1(link.drift)}
        plain = link.beta == 1 and link.drift == 0
        yield report.say(
            f"report.model.{'index' if plain else 'index_bent'}", names=names, **values
        )
        if prior is not None:
            median, log_sd = prior.lognormal()
            stated = _prior_text(report, {"median": median, "log_sd": log_sd})
            yield report.say("report.model.q_prior", names=names, prior=stated)


def _model_lines(report: StockReport) -> Iterator[str]:
    settings, model = report.stock.settings, report.summary.model
    peak = report.peak
    yield report.say(f"report.model.{model.growth}", shape=model.shape, peak=peak)
    yield report.say(f"report.model.{model.dynamics}")
    if settings.parameters is None:
        yield report.say("report.model.catch")
        yield from _index_lines(report)
    else:
        noise = settings.parameters.process_error
        yield report.say(f"report.model.{'noisy' if noise else 'calm'}", noise=noise)
    yield from interim(report)
    if not report.unfit:
        yield report.say("report.model.rule", **settings.risk.rule.model_dump())
    yield report.say("report.model.unchanging")


def assumptions(report: StockReport) -> Section:
    priors, source = report.summary.priors, report.stock.settings.source
    vague = priors and priors["r"]["source"] == "default"
    return section(
        report,
        "assumptions",
        Paragraph(report.say("report.source", source=source)) if source else None,
        _priors(report),
        Paragraph(report.say("report.assumptions.vague_r")) if vague else None,
        Bullets(report.say("report.model.title"), list(_model_lines(report))),
        None if report.stock.has_table else would_help(report),
        marked=False,
    )


def reading(report: StockReport) -> Section | None:
    notes = [note.render(report.language) for note in report.stock.notes]
    if not notes or not report.stock.has_table:
        return None
    return section(report, "reading", Bullets("", notes), marked=False)


def terms(report: StockReport) -> Section:
    rows = [report.cells(f"term.{term}", "name", "meaning") for term in _TERMS]
    table = ReportTable("", report.cells("terms", "term", "meaning"), rows, layout="prose")
    return section(report, "terms", table, marked=False)


def provenance(report: StockReport) -> Section:
    record = report.stored.provenance
    facts = {
        "finished": record.times.finished.replace("T", " ").replace("+00:00", " UTC"),
        "versions": ", ".join(f"{name} {number}" for name, number in record.versions.items()),
        "seed": str(record.seed),
        "draws": report.number(len(report.stored.start.depletion), 6),
    }
    rows = [[*report.cells("provenance", name), Cell(text)] for name, text in facts.items()]
    rows += [[Cell(name, "SHA-256"), Cell(digest)] for name, digest in record.inputs.items()]
    table = ReportTable("", report.cells("provenance", "item", "value"), rows, layout="prose")
    return section(report, "provenance", table, marked=False)
