"""Results that no longer follow from their stock's files: finding them, and making them say so."""

import re
from collections.abc import Mapping
from contextlib import suppress
from html import escape
from pathlib import Path

from harvestfit.files import write_whole
from harvestfit.results.edited import digest_of
from harvestfit.text import LANGUAGES, say

OUTDATED = "OUTDATED.txt"
"""The file that marks results whose stock has since changed, failed or been removed."""

_BANNER = re.compile(rb'<aside id="outdated".*?</aside>')
_STYLE = "padding:1rem;border:3px solid;color:var(--bad);background:var(--bad-tint)"


def changed_files(folder: Path, inputs: Mapping[str, str]) -> list[str]:
    """Return the files of a study's results folder that were edited, added or removed since.

    ``inputs`` has the digest of each file that the results were made from, by name.
    """
    folder = folder.resolve()
    study = folder.parent.parent
    if folder.parent.name != "results" or not (study / "data").is_dir():
        return []
    paths = {name: f"data/{name}" for name in [*inputs, f"{folder.name}.toml"]}
    paths["study.toml"] = "study.toml"
    return sorted(path for n, path in paths.items() if inputs.get(n) != digest_of(study / path))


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
