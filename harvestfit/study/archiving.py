"""What a run puts in ``history/`` before it publishes a stock's results."""

import base64
import hashlib
import io
import zipfile
from contextlib import suppress
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

from harvestfit.errors import InputError
from harvestfit.files import csv_text, write_whole
from harvestfit.history.folders import HISTORY, History
from harvestfit.history.keeping import keep
from harvestfit.results import Stored, code
from harvestfit.results.outdated import unmark
from harvestfit.study.bundled import bundled_files

_LOGGER = "snakemake_logger_plugin_harvestfit"
_WHEEL = "Wheel-Version: 1.0\nGenerator: harvestfit\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def archived(history: History, stored: Stored) -> Stored:
    """Keep the outgoing results and this code. Return the new results, with what changed."""
    unmark(history.results)
    keep(history, stored.files)
    wheel = history.study / HISTORY / f"harvestfit-{code.code_version()}-py3-none-any.whl"
    if not wheel.exists():
        write_whole(wheel, _wheel())
    if stored.stock.earlier:
        from harvestfit.report.compare.page import change_files

        with suppress(InputError):  # A damaged copy of last year's must not hold up this year's.
            return replace(stored, files=stored.files | change_files(history, stored))
    return stored


def _wheel() -> bytes:
    """Return the running code as a wheel, whether it came from a clone, a commit or a release.

    It names its libraries, so that an install of it can record them in turn. The layout is that of
    https://packaging.python.org/en/latest/specifications/binary-distribution-format/.
    """
    paths = code.source_files() | {f"bundled/{name}": x for name, x in bundled_files().items()}
    files = {f"harvestfit/{name}": path.read_bytes() for name, path in paths.items()}
    if (logger := find_spec(_LOGGER)) and logger.origin:
        files[f"{_LOGGER}/__init__.py"] = Path(logger.origin).read_bytes()
    info = f"harvestfit-{code.code_version()}.dist-info"
    facts = ["Metadata-Version: 2.1", "Name: harvestfit", f"Version: {code.code_version()}"]
    facts += [f"Requires-Dist: {line}" for line in code.needs_of("harvestfit")]
    texts = {
        "METADATA": "\n".join([*facts, ""]),
        "WHEEL": _WHEEL,
        "entry_points.txt": "[console_scripts]\nharvestfit = harvestfit.cli:main\n",
    }
    files |= {f"{info}/{name}": text.encode() for name, text in texts.items()}
    rows = [(name, _record_hash(content), len(content)) for name, content in files.items()]
    files[f"{info}/RECORD"] = csv_text([f"{info}/RECORD", "", ""], rows).encode()
    wheel = io.BytesIO()
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():  # A ZipInfo has a fixed date, so the bytes repeat.
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return wheel.getvalue()


def _record_hash(content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest())
    return "sha256=" + digest.decode().rstrip("=")
