"""``harvestfit assess``: every stage for one stock, in one process."""

from pathlib import Path
from typing import Annotated

import typer

from harvestfit.cli.options import File, Seed, SettingsFile, given_stock
from harvestfit.cli.progress import stage_progress


def assess(
    file: File,
    out: Annotated[Path, typer.Option(help="The folder for the results.")],
    seed: Seed = None,
    settings: SettingsFile = None,
) -> None:
    """Assess one stock, and write what results/<stock>/ would hold."""
    from harvestfit import assessment
    from harvestfit.cli.findings import findings_text
    from harvestfit.results.publishing import check_room

    stock = given_stock(file, settings, seed)
    check_room(out)
    with stage_progress(last="report") as begin:
        finished = assessment.assess(stock, progress=begin)
        begin("report")
        finished.save(out)
    print(findings_text(finished.summary(), out))
