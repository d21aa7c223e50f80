"""``harvestfit standardise``: from records to an index."""

from pathlib import Path
from typing import Annotated

import typer

from harvestfit.errors import printable
from harvestfit.files import csv_text


def standardise(
    file: Annotated[Path, typer.Argument(help="Records: a row for each haul, trip or square.")],
    settings: Annotated[
        Path | None, typer.Option(help="A .toml with one [records.NAME] section.")
    ] = None,
    csv: Annotated[bool, typer.Option("--csv", help="Print only the index, as CSV.")] = False,
    plot: Annotated[
        Path | None, typer.Option(help="Draw the index and its working: a .png, .svg or .pdf.")
    ] = None,
) -> None:
    """Turn logbooks into a standardised index of abundance, and say how."""
    from harvestfit.records.alone import standardised_alone, table_of

    record_set, done = standardised_alone(file, settings)
    table, language = table_of(done), record_set.config.settings.language
    if plot is not None:
        from harvestfit.report.figures.records import plot_working

        plot_working(done.working, plot, file.name, language)
    for note in done.notes:
        typer.echo(printable(note.render(language)), err=csv)
    if csv:
        typer.echo(csv_text(list(table), table.itertuples(index=False)), nl=False)
    else:
        typer.echo("\n" + table.to_string(index=False, float_format="{:.3f}".format, na_rep=""))
