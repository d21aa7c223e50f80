"""``harvestfit rules``: every harvest rule, tested in every world, on a finished stock."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option


def rules(
    stock: Annotated[str, Argument(help="A name under DIR/results/, or a results folder.")],
    dir: Annotated[Path | None, Option(help="The study folder.  [default: .]")] = None,
    years: Annotated[int, Option(min=1, max=100, help="How many years to run each rule.")] = 20,
    plot: Annotated[
        Path | None, Option(help="Draw yield against risk, to a .png, .svg or .pdf file.")
    ] = None,
    json: Annotated[bool, Option("--json", help="Print JSON instead of text.")] = False,
) -> None:
    """Test harvest rules in a closed loop, in the fitted world and in harder ones."""
    from harvestfit.whatif.answers import on_rules

    print(on_rules(stock, dir, years, plot, json))
    if plot:
        print(f"Wrote {plot}", file=sys.stderr)
