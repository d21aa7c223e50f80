"""The page, the PDF, the sheet, the workbook, the index and the terminal give the same figures.

What they should print is worked out here from ``summary.json``, without the report's own code.
"""

import html
import re
import shutil

import pytest
from openpyxl import load_workbook

from harvestfit.cli.findings import findings_text
from harvestfit.report.portfolio import write_portfolio
from harvestfit.results import read_summary

STATES = {
    "fox": "not overfished",
    "overfished": "overfished",
    "anchovy": "These data cannot tell",
    "grid": "not overfished",
    "fin-whale": "Overfished",
}


def amount(value):
    return f"{float(f'{value:.3g}'):,g}"


def per_cent(share, floor):
    if share < floor:
        return f"under {floor * 100:g}%"
    return f"{share * 100:.1f}%" if share < 0.0095 else f"{int(share * 100 + 0.500001)}%"


def expected(summary):
    """Return the headline figures as they should be printed. An unfit stock has only its catch."""
    facts = {"catch": amount((summary["advice"] or summary["stopgap"])["catch"])}
    if summary["advice"] is None:
        return facts
    risk, floor = summary["rule_test"], 0.01
    if risk.get("p_extinct") is None:
        advised = next(option for option in summary["options"] if option["name"] == "advice")
        risk, floor = next(row for row in advised["risk"] if row["horizon"] == 20), 0.001
    return facts | {
        "msy": amount(summary["estimates"]["MSY"]["q50"]),
        "size": f"{summary['status']['B_Bmsy']['q50']:.2f}",
        "collapse": per_cent(risk["p_collapse"], floor),
        "extinction": per_cent(risk["p_extinct"], floor),
    }


_CHANCE, _NUMBER = r"((?:under )?[\d.]+%)", r"([\d,.]*\d)"
PLACES = {
    "catch": rf"(?:Up to|A stopgap of|\bAdvice(?= [\d,.]+ [+−0])) {_NUMBER} |{_NUMBER} \(?advice\b",
    "msy": rf"(?:\(MSY\)\?|yield, MSY \([^)]*\)|MSY \(95% range\):|quota of MSY,) {_NUMBER}",
    "size": rf"(?:It is at|Size at the start of \d+, B/Bmsy|B/Bmsy \(95% range\):) {_NUMBER}",
    "collapse": rf"Collapse {_CHANCE}, extinction",
    "extinction": rf"extinction {_CHANCE}, within",
}
"""Every way in which running text and tables give each figure."""


def plain(markup):
    bare = re.sub(r"<(script|style|svg)\b.*?</\1>|<[^>]+>", " ", markup, flags=re.DOTALL)
    return " ".join(html.unescape(bare).split())


def as_shown(cell):
    """Return a cell as a spreadsheet shows it under its number format."""
    form, value = cell.number_format, cell.value
    if not isinstance(value, int | float) or form == "General":
        return str(value or "")
    if form.startswith('"'):
        return form.split('"')[1]
    decimals = len(form.partition(".")[2].rstrip("%"))
    return f"{value * (1 + 1e-12):,.{decimals}{'%' if '%' in form else 'f'}}"


def texts_of(report):
    paragraphs, rows = report.sheet()
    cells = load_workbook(report.folder / "workbook.xlsx")["Summary"].iter_rows()
    return {
        "page": plain((report.folder / "report.html").read_text(encoding="utf-8")),
        "pdf": " ".join(report.pdf_pages()),
        "sheet": " ".join([*paragraphs, *map(" ".join, rows)]),
        "workbook": " ".join(" ".join(as_shown(cell) for row in cells for cell in row).split()),
        "terminal": " ".join(findings_text(read_summary(report.folder), report.folder).split()),
    }


@pytest.mark.parametrize("name", STATES)
def test_every_document_gives_the_same_figures(report, name):
    facts, states = expected(report(name).summary), set()
    for document, text in texts_of(report(name)).items():
        for fact, value in facts.items():
            found = {match[match.lastindex] for match in re.finditer(PLACES[fact], text)}
            assert found == {value}, (document, fact)
        states |= {re.search(rf"(?:Probably )?{STATES[name]}( at the start)?", text, re.I)[0]}
    assert len(states) == 1


@pytest.mark.parametrize("name", [name for name in STATES if name != "anchovy"])
def test_the_workbooks_numbers_show_as_the_page_prints_them(report, name):
    facts, text = expected(report(name).summary), texts_of(report(name))["workbook"]
    assert re.search(rf"Advised catch for \d+ \([^)]*\) {_NUMBER}", text)[1] == facts["catch"]
    for risk in "collapse", "extinction":
        assert re.search(rf"{risk.title()} within \d+ years {_CHANCE}", text)[1] == facts[risk]


def test_the_index_gives_the_same_figures(report, tmp_path):
    for name in STATES:
        shutil.copytree(report(name).folder, tmp_path / name)
    write_portfolio(tmp_path, list(STATES), {})
    index = (tmp_path / "index.html").read_text(encoding="utf-8")
    for name, state in STATES.items():
        row = next(row for row in index.split("<tr") if f'"{name}/report.html' in row)
        cells = {k: plain(v) for k, v in re.findall(r'data-label="(.*?)".*?>(.*?)</td>', row, re.S)}
        facts = expected(report(name).summary)
        assert state.lower() in cells["State of the stock"].lower()
        assert cells["Catch to set"].split()[0] == facts["catch"]
        assert cells["MSY"].split()[0] == facts.get("msy", "–")
        assert cells["Risk of collapse"].startswith(facts.get("collapse", "–"))
        assert cells["Risk of collapse"].endswith(facts.get("extinction", "–"))
        assert cells["Stock size (B/Bmsy)"].startswith(facts.get("size", ""))
