"""Typesetting with Typst: the PDF, and the figures as pictures for the Word file."""

import json
from dataclasses import asdict
from functools import cache
from pathlib import Path

import matplotlib
import typst

from harvestfit.report.document import Chart, Document
from harvestfit.report.templating import TEMPLATES

_PICTURES = b"""
#set page(width: auto, height: auto, margin: (right: 12pt, rest: 0pt))
#json(bytes(sys.inputs.svgs)).map(svg => image(bytes(svg), format: "svg")).join(pagebreak())
"""


@cache
def _fonts() -> typst.Fonts:
    """Return matplotlib's fonts, which the figures are measured in and every install has."""
    folder = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
    return typst.Fonts(include_system_fonts=False, font_paths=[folder])


def pdf_of(document: Document) -> bytes:
    """Return the file's bytes. The content goes in as data, so none of it is read as markup."""
    pdf = typst.compile(
        (TEMPLATES / "report.typ").read_bytes(),
        font_paths=_fonts(),
        ignore_system_fonts=True,
        sys_inputs={"document": json.dumps(asdict(document))},
    )
    assert isinstance(pdf, bytes)
    return pdf


def pngs_of(charts: list[Chart]) -> list[bytes]:
    """Return each chart as a PNG. Converting its SVG is much cheaper than drawing it again."""
    svgs = {"svgs": json.dumps([chart.svg for chart in charts])}
    pages = typst.compile(
        _PICTURES, font_paths=_fonts(), ignore_system_fonts=True, sys_inputs=svgs, format="png"
    )
    return pages if isinstance(pages, list) else [pages]
