"""``harvestfit run``: the workflow, on every stock of a study."""

import sys
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from harvestfit.cli.progress import progress
from harvestfit.errors import InputError
from harvestfit.study.bundled import SLURM_PROFILE

if TYPE_CHECKING:
    from harvestfit.study.running import RunOutcome


def run(
    words: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[STOCK]... [-- SNAKEMAKE ARGS]",
            help="The stocks to assess; all by default. What follows -- goes to Snakemake.",
        ),
    ] = None,
    folder: Annotated[Path, typer.Option("--dir", help="The study folder.")] = Path(),
    cores: Annotated[
        int | None, typer.Option(min=1, help="How many jobs at a time.  [default: all cores]")
    ] = None,
    slurm: Annotated[bool, typer.Option("--slurm", help="Submit the jobs to SLURM.")] = False,
) -> None:
    """Assess the stocks in DIR/data/ that are out of date, into DIR/results/."""
    from harvestfit.study.options import RunOptions
    from harvestfit.study.running import preview, run_study

    names, extra = _split(words or [])
    options = RunOptions(cores, (*(_slurm_arguments() if slurm else ()), *extra))
    if options.only_looking:
        raise typer.Exit(preview(folder, names, options))
    with progress() as show:
        outcome = run_study(
            folder,
            names,
            options,
            lambda step: show(step.stock and f"{step.stock}: {step.doing}", step.share),
        )
    _tell(folder, outcome)
    raise typer.Exit(outcome.exit_code)


def _split(words: list[str]) -> tuple[list[str], list[str]]:
    """Part the stocks from Snakemake's arguments. The parser drops the ``--`` between them."""
    extra = sys.argv[sys.argv.index("--") + 1 :] if "--" in sys.argv else []
    return words[: len(words) - len(extra)], extra


def _slurm_arguments() -> tuple[str, ...]:
    if find_spec("snakemake_executor_plugin_slurm") is None:
        raise InputError("--slurm needs Snakemake's SLURM executor: install harvestfit[slurm].")
    return "--profile", str(SLURM_PROFILE)


def _tell(folder: Path, outcome: "RunOutcome") -> None:
    from harvestfit.cli.findings import findings_text
    from harvestfit.results import read_summary
    from harvestfit.study.stocks import RESULTS

    if not outcome.attempted:
        print("Nothing to be done: the results are up to date.", file=sys.stderr)
    for stock in outcome.finished:
        results = folder / stock.results
        print(findings_text(read_summary(results), results), end="\n\n")
    print(f"All stocks: {folder / RESULTS / 'index.html'}", flush=True)
    for error in outcome.errors:
        print(f"Error: {error}", file=sys.stderr)
