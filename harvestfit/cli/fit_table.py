"""The three fits side by side, for the terminal."""

from collections.abc import Iterator

from harvestfit.arrays import or_infinite
from harvestfit.cli.findings import Summary, aligned, line, spread, wrapped
from harvestfit.text import Message

_ROWS = ("P0", "r", "K", "MSY", "B_Bmsy", "F_Fmsy")

Column = dict[str, Message]


def fits_text(summary: Summary) -> str:
    """Return the table of estimates, with what a reader must know about them."""
    language, columns = summary["language"], _columns(summary)
    rows = [["", *(line(f"fits.{name}").render(language) for name in columns)]]
    for name in _ROWS:
        if any(name in column for column in columns.values()):
            cells = (c[name].render(language) if name in c else "" for c in columns.values())
            rows.append([name.replace("_", "/"), *cells])
    unit = f" ({summary['unit']})" if summary["unit"] else ""
    notes = (note.render(language) for note in _notes(summary))
    warnings = map(wrapped, sampler_warnings(summary))
    return "\n".join(
        [summary["stock"] + unit, *warnings, "", *aligned(rows), "", *map(wrapped, notes)]
    )


def sampler_warnings(summary: Summary) -> Iterator[str]:
    """Say which samplers did not converge."""
    language, sampler = summary["language"], summary["sampler"]
    for name, run in (
        ("state_space", sampler),
        ("curve_mcmc", (summary["curve"] or {}).get("mcmc")),
    ):
        if run and not run["converged"]:
            fit = line(f"fits.{name}")
            yield line("not_converged", fit=fit, **_diagnostics(run)).render(language)
    if sampler and not sampler["pooled"]:
        yield line("not_pooled").render(language)


def _diagnostics(run: Summary) -> dict[str, float]:
    return {"ess": run["ess_min"] or 0, "rhat": or_infinite(run["rhat_max"])}


def _least_squares(summary: Summary) -> dict[str, Summary]:
    if summary["curve"] is None:
        return {}
    return {"curve": summary["curve"]["least_squares"], "catch_driven": summary["catch_driven"]}


def _columns(summary: Summary) -> dict[str, Column]:
    columns = {name: _profiled(fit) for name, fit in _least_squares(summary).items()}
    if columns:
        sampled = _sampled(summary["curve"]["mcmc"])
        columns = {"curve": columns["curve"], "curve_mcmc": sampled} | columns
    name = "state_space" if summary["sampler"] else "parameters"
    return columns | {name: _sampled(summary["estimates"])}


def _sampled(fit: Summary) -> Column:
    return {name: spread(fit[name]) for name in _ROWS if fit.get(name, {}).get("q50") is not None}


def _profiled(fit: Summary) -> Column:
    def cell(name: str) -> Message:
        if name in fit["undetermined"]:
            return line("undetermined")
        low, high = fit[name]["interval"]
        return line("spread", median=fit[name]["value"], low=low, high=high)

    return {name: cell(name) for name in _ROWS if name in fit}


def _notes(summary: Summary) -> Iterator[Message]:
    for label, fit in _least_squares(summary).items():
        for name, side in fit["undetermined_sides"].items():
            low, high = fit[name]["interval"]
            yield line(f"open.{side}", fit=line(f"fits.{label}"), name=name, low=low, high=high)
    sampler, curve = summary["sampler"], summary["curve"]
    if curve:
        yield line("curve_in_index_units" if curve["in_index_units"] else "curve_ignores_catch")
    elif sampler:
        yield line("no_simple_fits")
    if sampler and sampler["converged"]:
        yield line("converged", **_diagnostics(sampler))
    yield line("intervals", year=summary["years"][1])
