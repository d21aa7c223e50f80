"""Results that no longer follow from their stock's files: finding them, and making them say so."""

import re
from contextlib import suppress
from html import escape
from pathlib import Path

from harvestfit.errors import InputError
from harvestfit.files import write_whole
from harvestfit.ingest.config import STUDY_SETTINGS, load_config
from harvestfit.results.edited import digest_of
from harvestfit.settings.layers import by_keys
from harvestfit.stock import Stock
from harvestfit.text import LANGUAGES, say

OUTDATED = "OUTDATED.txt"
"""The file that marks results whose stock has since changed, failed or been removed."""

_BANNER = re.compile(rb'<aside id="outdated".*?</aside>')
_STYLE = "padding:1rem;border:3px solid;color:var(--bad);background:var(--bad-tint)"


def changed_files(folder: Path, stock: Stock) -> list[str]:
    """Return the study's files that no longer give the ``stock`` of a folder in its results."""
    folder = folder.resolve()
    study, own = folder.parent.parent, f"{folder.name}.toml"
    if folder.parent.name != "results" or not (study / "data").is_dir():
        return []
    names = sorted({*stock.inputs, own})
    changed = [f"data/{n}" for n in names if stock.inputs.get(n) != digest_of(study / "data" / n)]
    return changed or [STUDY_SETTINGS] * _inherits_otherwise(stock, study / "data" / own)


def _inherits_otherwise(stock: Stock, file: Path) -> bool:
    """Say whether the study now gives a stock other settings than it did."""
    try:
        config = load_config(None, [file])
    except InputError:
        return True
    now, then = (by_keys(x.model_dump()) for x in (config.settings, stock.settings))
    names = {".".join(keys) for keys in config.inherited}
    differing = {".".join(keys) for keys in now if now[keys] != then.get(keys)}
    return names != set(stock.from_study) or bool(names & differing)


def without_banner(page: bytes) -> bytes:
    return _BANNER.sub(b"", page, count=1)


def mark(folder: Path, cause: str) -> None:
    """Put the marker in a folder, and a banner at the top of its page."""
    text = f"The results in this folder are out of date. Do not use them.\n\n{cause}\n"
    marker, content = folder / OUTDATED, text.encode(errors="replace")
    if not marker.is_file() or marker.read_bytes() != content:
        marker.write_bytes(content)  # On a full disk, an empty marker still does its job.
    with suppress(OSError):
        page = (folder / "report.html").read_bytes()
        if not _BANNER.search(page):
            language = next((x for x in LANGUAGES if f'<html lang="{x}"'.encode() in page), "en")
            words = escape(say(language, "years.outdated.banner"))
            banner = f'<aside id="outdated" style="{_STYLE}"><b>{words}</b></aside>'.encode()
            write_whole(
                folder / "report.html",
                re.sub(rb"<body[^>]*>", lambda tag: tag[0] + banner, page, count=1),
            )


def unmark(folder: Path) -> None:
    """Undo ``mark``."""
    if (folder / OUTDATED).exists():
        with suppress(FileNotFoundError):
            page = folder / "report.html"
            write_whole(page, without_banner(page.read_bytes()))
        (folder / OUTDATED).unlink()
