"""Fitting a stock under each of its scenarios, and pooling them."""

import json
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from harvestfit.arrays import LEVELS, rounded
from harvestfit.checks.pooled import pooled_verdict
from harvestfit.errors import InputError
from harvestfit.files import json_text
from harvestfit.ingest.config import Config
from harvestfit.ingest.scenario_settings import scenarios_of, under_scenario
from harvestfit.results.writing import Files, posterior_file, read_fit
from harvestfit.seeds import one_thread
from harvestfit.stock import Stock
from harvestfit.text import Message, message
from harvestfit.text.stored import worded

if TYPE_CHECKING:
    from harvestfit.inference.fit import Fit

Row = dict[str, Any]
FilesOf = Callable[[str], Files]
"""Gives the files of the scenario with this name. A large grid's are too many to hold at once."""

_MEDIAN = list(LEVELS).index("q50")


def names_of(stock: Stock) -> list[str]:
    return [scenario.name for scenario in scenarios_of(Config(stock.settings))]


def stock_in(stock: Stock, name: str) -> Stock:
    """Return the stock under the settings of one of its scenarios."""
    config = Config(stock.settings)
    (scenario,) = (each for each in scenarios_of(config) if each.name == name)
    return under_scenario(stock, config, scenario)[0]


def _medians(fit: "Fit") -> Row:
    return {key: rounded(fit.trajectory[key][_MEDIAN]) for key in ("B_Bmsy", "F_Fmsy")}


def _retrospective(fit: "Fit", verdict: Row) -> Row:
    """Return a scenario's ``rho`` and ``peels``, as the pool keeps only one scenario's checks."""
    check = next(check for check in verdict["checks"] if check["name"] == "retrospective")
    peels = [peel for peel in check["details"].get("peels", []) if not peel["unusable"]]
    full = {"year": fit.years[-1], **_medians(fit.model_only)}
    return {"rho": check["value"], "peels": [full, *peels] if peels else []}


def fit_scenario(stock: Stock) -> Files:
    """Fit and check one scenario. If its settings defeat the fit, the files hold the cause."""
    from harvestfit.checks.verdict import check_fit
    from harvestfit.inference.fitting import fit_stock

    try:
        with one_thread():
            fit = fit_stock(stock)
            verdict = check_fit(fit).summary("en")
    except InputError as error:
        cause = str(error).removeprefix(f"{stock.origin}: ")
        return {"fit.json": json_text({"cause": cause}).encode(), "posterior.nc": b""}
    fitted = {"verdict": verdict, "estimates": fit.summary()["estimates"]}
    fitted |= _retrospective(fit, verdict)
    return {"fit.json": json_text(fitted).encode(), "posterior.nc": posterior_file(fit)}


def pool_scenarios(stock: Stock, files_of: FilesOf) -> tuple["Fit", Row]:
    """Return the pooled fit, and the summary's ``verdict`` and ``scenarios``."""
    from harvestfit.inference.pooling import pool

    scenarios = scenarios_of(Config(stock.settings))
    fitted = {each.name: json.loads(files_of(each.name)["fit.json"]) for each in scenarios}
    failures = {
        name: message("scenarios.failed", name=name, cause=each["cause"])
        for name, each in fitted.items()
        if "cause" in each
    }
    weights = {s.name: s.weight for s in scenarios if s.weight and s.name not in failures}
    if not weights:
        causes = "\n".join(map(str, failures.values()))
        raise InputError(f"{stock.origin}: no scenario with a weight could be fitted.\n{causes}")
    shares = {name: weight / sum(weights.values()) for name, weight in weights.items()}
    rows = [
        {
            "name": each.name,
            "weight": rounded(shares.get(each.name, 0.0)),
            "settings": each.changes,
            "levels": each.levels,
            **_outcome(fitted[each.name], failures.get(each.name)),
        }
        for each in scenarios
    ]
    fits = (_read(stock, name, files_of) if name in shares else None for name in fitted)
    pooled = pool(fits, [shares.get(name, 0.0) for name in fitted], stock)
    verdicts = {name: fitted[name]["verdict"] for name in shares}
    verdict = pooled_verdict(verdicts, shares, list(failures.values()))
    return pooled, {"verdict": verdict, "scenarios": rows}


def _read(stock: Stock, name: str, files_of: FilesOf) -> "Fit":
    return read_fit(files_of(name), stock_in(stock, name))[0]


def _outcome(fitted: Row, failure: Message | None) -> Row:
    if failure is not None:
        empty: Row = {"checks": {}, "estimates": None, "B_Bmsy": [], "F_Fmsy": [], "status": None}
        return {"verdict": "failed", **worded("reasons", [failure], "en"), **fitted, **empty}
    verdict = fitted["verdict"]
    return fitted | {
        "verdict": verdict["level"],
        **{key: verdict[key] for key in ("reasons", "reasons_messages")},
        "cause": None,
        "checks": {check["name"]: check["result"] for check in verdict["checks"]},
    }


def with_status(stock: Stock, rows: list[Row], files_of: FilesOf) -> list[Row]:
    """Return the scenarios' rows, each with its median history and status in the advice year."""
    from harvestfit.risk.interim import advice_start
    from harvestfit.risk.status import status

    def status_of(name: str) -> Row:
        fit = _read(stock, name, files_of)
        return _medians(fit) | {"status": rounded(status(fit, advice_start(fit)))}

    return [row if row["verdict"] == "failed" else row | status_of(row["name"]) for row in rows]


def pooled_fit(stock: Stock) -> "Fit":
    """Fit and pool the scenarios without checks. With no verdict to name it, a failure stops it."""
    from harvestfit.inference.fitting import fit_stock
    from harvestfit.inference.pooling import pool

    def fit(name: str) -> "Fit":
        try:
            return fit_stock(stock_in(stock, name))
        except InputError as error:
            raise InputError(f'Scenario "{name}": {error}') from None

    scenarios = scenarios_of(Config(stock.settings))
    fits = (fit(each.name) if each.weight else None for each in scenarios)
    return pool(fits, [each.weight for each in scenarios], stock)
