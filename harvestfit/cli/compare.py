"""``harvestfit compare``: what changed between two results."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from harvestfit.errors import InputError, printable

if TYPE_CHECKING:
    from harvestfit.results import Stored


def compare(
    what: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[STOCK | OLD NEW]",
            help="A stock, or two results folders. By default, every stock.",
        ),
    ] = None,
    folder: Annotated[Path, typer.Option("--dir", help="The study folder.")] = Path(),
    out: Annotated[Path | None, typer.Option(help="Also write it as this .html page.")] = None,
    json: Annotated[bool, typer.Option("--json", help="Print only JSON.")] = False,
) -> None:
    """Say what changed since the last advice year, or between two results, and why."""
    from harvestfit.files import json_text
    from harvestfit.report.compare.page import check_page_path

    if out is not None:
        check_page_path(out)
    found, text = _one(*_sides(what, folder), out) if what else _all(folder, out)
    shown = json_text(found) if json else printable(text, lines=True) + "\n"
    typer.echo(shown.encode("utf-8", errors="replace"), nl=False)
    if out is not None:
        typer.echo(f"Wrote {typer.format_filename(out)}", err=True)


def _sides(what: list[str], study: Path) -> tuple["Stored", "Stored"]:
    from harvestfit.history.folders import History
    from harvestfit.report.compare.reading import read_current, read_result, read_update
    from harvestfit.study.stocks import choose, find_stocks

    if len(what) == 2:
        return read_result(study / what[0]), read_current(study / what[1])
    if len(what) > 2:
        raise InputError("compare takes one stock, or two results folders, or nothing for all.")
    (stock,) = choose(find_stocks(study), what)
    history = History(study, stock.name)
    if not history.results.is_dir():
        raise InputError(f"{stock.name} has not been assessed. Run `harvestfit run` first.")
    old, new = read_update(history)
    if old is None:
        raise InputError(
            f"{history.folder}: there is no earlier assessment to compare with. There will be "
            "after the next update. To compare any two results folders, give both."
        )
    return old, new


def _one(old: "Stored", new: "Stored", out: Path | None) -> tuple[dict[str, Any], str]:
    from harvestfit.report.compare import comparison, describe
    from harvestfit.report.compare.page import write_page

    changes = comparison(old, new)
    if out is not None:
        write_page(old, new, changes, out)
    return changes, describe(changes, new.summary.language)


def _all(study: Path, out: Path | None) -> tuple[dict[str, Any], str]:
    from harvestfit.report.compare.page import write_study_page
    from harvestfit.report.compare.study import compare_study, describe_study
    from harvestfit.study.stocks import RESULTS, find_stocks

    found, language = compare_study(study, [stock.name for stock in find_stocks(study)])
    if out is not None:
        write_study_page(found, language, out, study / RESULTS)
    keyed = {name: {"cause": x} if isinstance(x, str) else x for name, x in found.items()}
    return keyed, describe_study(found, language)
