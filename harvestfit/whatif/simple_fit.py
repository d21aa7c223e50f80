"""A finished stock's least-squares estimates, in place of typed parameters."""

from harvestfit.errors import InputError
from harvestfit.results.schema import Summary
from harvestfit.whatif.flags import Flags

FITS = {"curve": "the logistic curve", "catch-driven": "growth less the catch"}


def with_estimates(summary: Summary, flags: Flags) -> Flags:
    """Return the flags as if r, K and the first fitted stock had been typed."""
    name = flags.get("fit")
    if name not in FITS:
        raise InputError(f"--fit must be {' or '.join(FITS)}: got {name!r}")
    flags.refuse(["r", "K", "law", "alpha", "K0"], "with --fit, which gives the growth")
    flags.refuse(["rule", "chance"], "with --fit, which has no draws; leave --fit out")
    if summary.curve is None or summary.catch_driven is None:
        raise InputError(f"{summary.stock} has no index long enough for --fit; leave it out")
    fit = summary.curve.least_squares if name == "curve" else summary.catch_driven
    values = {
        "r": fit.r.value,
        "K": fit.K.value,
        "population": flags.get("population", fit.P0.value),
    }
    if unknown := [key for key, value in values.items() if value is None]:
        raise InputError(
            f"least squares on {FITS[name]} cannot determine {' or '.join(unknown)} for "
            f"{summary.stock}. Try the other fit, or leave --fit out to use the main one."
        )
    year = flags.get("year", None if "population" in flags else fit.first_year)
    return flags.replacing(**values, year=year, dir=None, fit=None)


def heading(summary: Summary, name: str) -> list[str]:
    """Return the sentences that say whose estimates these are, and how little they show."""
    lines = [
        f"ILLUSTRATION ONLY: {summary.stock}, by least squares on {FITS[name]}. These are single "
        "estimates with no process error, and no basis for a quota."
    ]
    if name == "curve" and summary.curve and summary.curve.in_index_units:
        lines.append("No catchability is stated, so stock and harvest are in the index's unit.")
    return lines
