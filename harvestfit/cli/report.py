"""``harvestfit report``: the reports again, from stored results alone."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from harvestfit.errors import InputError
from harvestfit.text import LANGUAGES


def report(
    folder: Annotated[Path, typer.Argument(help="One stock's results, such as results/anchovy.")],
    language: Annotated[
        str | None, typer.Option(help="en or es, in place of the stock's own.")
    ] = None,
) -> None:
    """Draw the page, the PDF, the sheet, the workbook and the figures again, with no new fit."""
    from harvestfit.assessment import publish
    from harvestfit.results import load
    from harvestfit.results.manifest import Manifest

    if language not in (None, *LANGUAGES):
        raise InputError(f"--language {language}: choose from {', '.join(LANGUAGES)}.")
    stored = load(folder)
    summary = stored.summary
    if language not in (None, summary.language) and summary.verdict.reasons_messages is None:
        print(
            "These results hold the checks' findings as finished sentences, which stay in their "
            "first language. Assess the stock again to have them translated.",
            file=sys.stderr,
        )
    publish(stored, folder, Manifest.read(folder).fingerprint, language)
    print(folder / "report.html")
