"""The ``harvestfit`` command. Each module holds commands and no science.

Modules import heavy libraries inside their functions, so that ``--help`` and ``check`` are quick.
"""

import io
import sys
from typing import Annotated

import typer

import harvestfit
from harvestfit.cli import (
    add,
    assess,
    bridge,
    check,
    compare,
    fit,
    init,
    report,
    rules,
    run,
    serve,
    species,
    standardise,
    verify,
    whatif,
)
from harvestfit.cli.interrupts import interruptible
from harvestfit.cli.once import EachFlagOnce
from harvestfit.errors import InputError
from harvestfit.files import disk_error_text

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"harvestfit {harvestfit.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """From catch and effort to sustainable yield, extinction risk and a report."""


for _command in (
    *(init.init, add.add, check.check, run.run, serve.serve, fit.fit, assess.assess, report.report),
    *(whatif.whatif, rules.rules, bridge.bridge, species.species, standardise.standardise),
    *(compare.compare, verify.verify),
):
    _asks = _command in (whatif.whatif, rules.rules, species.species)
    app.command(cls=EachFlagOnce if _asks else None)(_command)


def main() -> None:
    """Run a command. Exit 2 for bad input, 130 for Ctrl-C, and 1 for any other failure."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # Not every terminal has every letter.
    try:
        with interruptible():
            app()
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        print(f"Error: {disk_error_text(error)}", file=sys.stderr)
        sys.exit(1)
