"""``harvestfit compare``: what changed between two results."""

from pathlib import Path
from typing import Annotated

import typer


def compare(
    old: Annotated[Path, typer.Argument(help="One stock's earlier results folder.")],
    new: Annotated[Path, typer.Argument(help="Its later results folder.")],
    out: Annotated[Path | None, typer.Option(help="Also write it as this .html page.")] = None,
    json: Annotated[bool, typer.Option("--json", help="Print only JSON.")] = False,
) -> None:
    """Say what changed in data, settings and versions, and why the status and the catch moved."""
    from harvestfit.files import json_text
    from harvestfit.report.compare import comparison, describe, read_result
    from harvestfit.report.compare.page import check_page_path, write_page

    if out is not None:
        check_page_path(out)
    before, after = read_result(old), read_result(new)
    changes = comparison(before, after)
    if out is not None:
        write_page(before, after, changes, out)
    text = json_text(changes) if json else describe(changes, after.summary.language) + "\n"
    typer.echo(text.encode("utf-8", errors="replace"), nl=False)
    if out is not None:
        typer.echo(f"Wrote {typer.format_filename(out)}", err=True)
