"""The PDF: a one-page brief, then the annex, typeset by Typst."""

import json
from dataclasses import asdict
from functools import cache
from pathlib import Path

import matplotlib
import typst

from harvestfit.report.document import Document
from harvestfit.report.templating import TEMPLATES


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
