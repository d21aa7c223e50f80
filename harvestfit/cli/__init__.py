"""The ``harvestfit`` command. Each module holds commands and no science.

Modules import heavy libraries inside their functions, so that ``--help`` and ``check`` are quick.
"""

import sys
from importlib import import_module
from typing import Annotated

import typer

import harvestfit
from harvestfit.errors import InputError

# Each command is the function of its name in the module of its name.
_COMMANDS = ("init", "add", "check", "run", "fit", "assess", "whatif", "species", "compare")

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


for _name in _COMMANDS:
    try:
        _module = import_module(f"harvestfit.cli.{_name}")
    except ModuleNotFoundError:
        continue
    app.command(_name)(getattr(_module, _name))


def main() -> None:
    """Run a command. Exit 2 for bad input, and 1 for a failure of the machine."""
    try:
        app()
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(1)
