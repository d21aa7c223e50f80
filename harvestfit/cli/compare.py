"""``harvestfit compare``: what changed between two results."""

from pathlib import Path
from typing import Annotated

import typer


def compare(
    old: Annotated[Path, typer.Argument(help="One stock's earlier results folder.")],
    new: Annotated[Path, typer.Argument(help="Its later results folder.")],
    json: Annotated[bool, typer.Option("--json", help="Print only JSON.")] = False,
) -> None:
    """Say what changed in data, settings and versions, and how far status and advice moved."""
    from harvestfit.files import json_text
    from harvestfit.report.compare import comparison, describe, read_result

    before, after = read_result(old), read_result(new)
    changes = comparison(before, after)
    text = json_text(changes) if json else describe(changes, after.summary.language) + "\n"
    typer.echo(text.encode("utf-8", errors="replace"), nl=False)
