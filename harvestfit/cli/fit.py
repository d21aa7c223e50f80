"""``harvestfit fit``: the three fits, without checks or risk."""

import sys
from typing import Annotated

import typer

from harvestfit.cli.options import File, Seed, SettingsFile, given_stock
from harvestfit.cli.progress import stage_progress


def fit(
    file: File,
    json: Annotated[bool, typer.Option("--json", help="Print only the summary, as JSON.")] = False,
    seed: Seed = None,
    settings: SettingsFile = None,
) -> None:
    """Fit the curve, the catch-driven model and the state-space model, side by side."""
    from harvestfit.assessment import Stopwatch, fit_all
    from harvestfit.cli.fit_table import fits_text, sampler_warnings
    from harvestfit.files import json_text
    from harvestfit.suspects.wording import warning_of_suspects

    stock = given_stock(file, settings, seed)
    sys.stderr.write(warning_of_suspects(stock))
    with stage_progress(last="fit") as begin:
        summary = fit_all(stock, Stopwatch(begin)).summary()
    if json:
        typer.echo(json_text(summary).encode("utf-8"), nl=False)
        for warning in sampler_warnings(summary):
            print(warning, file=sys.stderr)
    else:
        print(fits_text(summary))
