"""The few lines in which an assessment shows itself."""

from html import escape

from harvestfit.report.state import state_of
from harvestfit.results.schema import Summary
from harvestfit.text import say


def _rows(summary: Summary, language: str) -> dict[str, str]:
    """Return the catch, the state and the trust, each under its label."""
    unit, year = summary.unit or say(language, "workbook.no_unit"), summary.status.year
    given = summary.advice or summary.stopgap
    amount = say(language, "notebook.amount", x=given.catch, unit=unit) if given else "–"
    rows = {
        "stopgap" if summary.stopgap else "advice": amount,
        "state": say(language, f"report.status.{state_of(summary)[0]}"),
        "trust": say(language, f"portfolio.trust.{summary.verdict.level}"),
    }
    if summary.verdict.level != "unfit":
        estimates = summary.estimates
        named = {"B_Bmsy": summary.status.B_Bmsy, "F_Fmsy": estimates.F_Fmsy, "MSY": estimates.MSY}
        for name, quantiles in named.items():
            if quantiles.q975 is not None:
                form = "MSY" if name == "MSY" else "ratio"
                rows[name] = say(language, f"notebook.{form}", **dict(quantiles))
    known = {"year": year, "last_year": summary.years[1], "unit": unit}
    return {say(language, f"notebook.row.{key}", **known): text for key, text in rows.items()}


def one_line(summary: Summary) -> str:
    (catch, amount), (_, state), *_ = _rows(summary, "en").items()
    facts = f"verdict {summary.verdict.level}; {state.lower()}; {catch.lower()}: {amount}"
    return f"<Assessment of {summary.stock!r}: {facts}>"


def html_table(summary: Summary) -> str:
    rows = "".join(
        f'<tr><th scope="row">{escape(label)}</th><td>{escape(text)}</td></tr>'
        for label, text in _rows(summary, summary.language).items()
    )
    return f"<table><caption>{escape(summary.stock)}</caption>{rows}</table>"
