"""``harvestfit whatif``: one harvest policy, on a finished stock or on typed parameters."""

import sys
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

Number = float | None


def whatif(
    context: typer.Context,
    stock: Annotated[
        str | None,
        Argument(
            help="A name under DIR/results/, or a results folder. Omit it to type parameters."
        ),
    ] = None,
    dir: Annotated[Path | None, Option(help="The study folder.  [default: .]")] = None,
    fit: Annotated[
        str | None,
        Option(help="Start from the stock's least-squares fit instead: curve or catch-driven."),
    ] = None,
    r: Annotated[Number, Option("--r", help="Intrinsic growth rate, per year.")] = None,
    K: Annotated[Number, Option("--K", help="Carrying capacity.")] = None,
    population: Annotated[
        Number, Option("--population", "--x0", help="Stock at the start.")
    ] = None,
    year: Annotated[int | None, Option(min=0, max=9999, help="Calendar year of the start.")] = None,
    quota: Annotated[
        str | None, Option(help="Policy: this catch every year; or msy, or a multiple: 0.8msy.")
    ] = None,
    effort: Annotated[
        str | None,
        Option(help="Policy: this fishing rate F; or fmsy, last, or a multiple: 0.8fmsy."),
    ] = None,
    schedule: Annotated[
        str | None, Option(help="Policy: yearly quotas, such as 0,0,2000. The last one stays.")
    ] = None,
    effort_schedule: Annotated[
        str | None, Option(help="Policy: yearly fishing rates. The last one stays.")
    ] = None,
    closure: Annotated[bool, Option("--closure", help="Policy: no harvest.")] = False,
    rule: Annotated[bool, Option("--rule", help="Policy: the stock's control rule.")] = False,
    years: Annotated[Number, Option(help="How many years to look ahead.")] = None,
    level: Annotated[
        str | None,
        Option(help="Ask when the stock reaches this size; or bmsy, or a multiple: 0.5bmsy."),
    ] = None,
    by: Annotated[
        Number,
        Option(help="Ask what quota reaches the level by this year (from 0, if none is known)."),
    ] = None,
    chance: Annotated[
        str | None, Option(help="The chance with which it must be there then.  [default: 50%]")
    ] = None,
    error: Annotated[str | None, Option(help="Error in typed r and K.  [default: 10%]")] = None,
    law: Annotated[
        str | None, Option(help="logistic (the default), exponential, power, gompertz or allee.")
    ] = None,
    alpha: Annotated[Number, Option(help="The exponent of the power law.")] = None,
    K0: Annotated[Number, Option("--K0", help="The threshold of the Allee law.")] = None,
    price: Annotated[Number, Option(help="Policy: one firm, paid price − slope × catch.")] = None,
    price_slope: Annotated[Number, Option(help="That slope.")] = None,
    cost: Annotated[Number, Option(help="k in the firm's cost, k catch^u / stock^v.")] = None,
    cost_power: Annotated[Number, Option(help="u in that cost.  [default: 2]")] = None,
    stock_power: Annotated[Number, Option(help="v in that cost.  [default: 1]")] = None,
    plot: Annotated[Path | None, Option(help="Draw it, to a .png, .svg or .pdf file.")] = None,
    json: Annotated[bool, Option("--json", help="Print JSON instead of text.")] = False,
) -> None:
    """Try one harvest policy, on a finished stock or on typed parameters."""
    from harvestfit.whatif.answers import on_parameters, on_stock
    from harvestfit.whatif.flags import Flags

    flags = Flags(context.params)
    print(on_parameters(flags) if stock is None else on_stock(stock, flags))
    if plot:
        print(f"Wrote {plot}", file=sys.stderr)
