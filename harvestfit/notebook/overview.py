"""The few lines in which an assessment shows itself."""

from html import escape

from harvestfit.report.headlines import Headlines
from harvestfit.results.schema import Summary


def one_line(summary: Summary) -> str:
    said = Headlines(summary, "en").headlines
    facts = "; ".join(said[topic].text.lower() for topic in ("state", "catch"))
    return f"<Assessment of {summary.stock!r}: verdict {summary.verdict.level}; {facts}>"


def html_table(summary: Summary) -> str:
    facts = Headlines(summary)
    lines = facts.labelled() | {facts.say("headlines.label.trust"): facts.headlines["trust"].text}
    rows = "".join(
        f'<tr><th scope="row">{escape(label)}</th><td>{escape(text)}</td></tr>'
        for label, text in lines.items()
    )
    return f"<table><caption>{escape(summary.stock)}</caption>{rows}</table>"
