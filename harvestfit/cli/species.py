"""``harvestfit species``: predator and prey, or two competitors, under harvest."""

import sys
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

Number = float | None


def species(
    context: typer.Context,
    model: Annotated[str, Argument(help="predator-prey or competition.")],
    stocks: Annotated[
        list[str] | None,
        Argument(help="Two finished stocks, the prey first. Omit them to type parameters."),
    ] = None,
    dir: Annotated[Path | None, Option(help="The study folder.  [default: .]")] = None,
    a1: Annotated[Number, Option(help="Growth rate of the prey, or of species 1.")] = None,
    a2: Annotated[Number, Option(help="Predator's death rate, or growth rate of 2.")] = None,
    alpha1: Annotated[Number, Option(help="Prey's death rate for each predator.")] = None,
    alpha2: Annotated[Number, Option(help="Predator's growth rate for each prey.")] = None,
    b11: Annotated[Number, Option(help="Crowding of 1 by itself: a1/K1.")] = None,
    b12: Annotated[Number, Option(help="Growth rate that 1 loses for each unit of 2.")] = None,
    b21: Annotated[Number, Option(help="Growth rate that 2 loses for each unit of 1.")] = None,
    b22: Annotated[Number, Option(help="Crowding of 2 by itself: a2/K2.")] = None,
    N1: Annotated[Number, Option("--N1", help="Starting size of 1.")] = None,
    N2: Annotated[Number, Option("--N2", help="Starting size of 2.")] = None,
    E1: Annotated[Number, Option("--E1", help="Removal rate of 1, per year.")] = None,
    E2: Annotated[Number, Option("--E2", help="Removal rate of 2, per year.")] = None,
    h1: Annotated[Number, Option(help="Yearly quota of 1.")] = None,
    h2: Annotated[Number, Option(help="Yearly quota of 2.")] = None,
    years: Annotated[Number, Option(help="How many years to look ahead.  [default: 100]")] = None,
    lost: Annotated[
        str | None, Option(help="Share of its start at which a species is lost.  [default: 0.1%]")
    ] = None,
    error: Annotated[str | None, Option(help="Error in typed parameters.  [default: 10%]")] = None,
    seed: Annotated[int | None, Option(help="Seed of the draws.  [default: 1]")] = None,
    plot: Annotated[Path | None, Option(help="Phase plot, to a .png, .svg or .pdf file.")] = None,
    json: Annotated[bool, Option("--json", help="Print JSON instead of text.")] = False,
) -> None:
    """Harvest a predator and its prey, or two competitors."""
    from harvestfit.whatif.answers import on_two_species
    from harvestfit.whatif.flags import Flags

    print(on_two_species(model, stocks or [], Flags(context.params)))
    if plot:
        print(f"Wrote {plot}", file=sys.stderr)
