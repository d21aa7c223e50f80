"""What a visitor hands over: files, pasted cells, or an example."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from flask import Request

from harvestfit.errors import InputError, Place
from harvestfit.files import folded
from harvestfit.ingest import limits
from harvestfit.ingest.config import own_config
from harvestfit.records.roles import looks_like_records
from harvestfit.serve.drafts import safe_name
from harvestfit.study.bundled import EXAMPLES
from harvestfit.text import message


def _given(request: Request) -> list[tuple[str, bytes]]:
    if example := EXAMPLES.get(request.form.get("example", "")):
        logbooks = [path for path in example if looks_like_records(path)]
        return [(path.name, path.read_bytes()) for path in logbooks or example]
    files = [
        (safe_name(f.filename), f.read()) for f in request.files.getlist("files") if f.filename
    ]
    if (cells := request.form.get("cells", "")).strip():
        files.append(("table.txt", cells.encode()))
    return files


def uploaded(request: Request) -> tuple[dict[str, bytes], list[dict[str, Any]]]:
    """Return the tables by name, and the settings of any settings file that came with them."""
    tables: dict[str, bytes] = {}
    given, settings = _given(request), []
    with TemporaryDirectory(prefix="harvestfit-") as scratch:
        for name, content in given:
            if folded(name) in map(folded, tables):
                raise InputError(message("serve.drop.twice"), Place(name))
            path = Path(scratch, name)
            path.write_bytes(content)
            if len(content) > limits.FILE_BYTES and not looks_like_records(path):
                most = limits.FILE_BYTES // limits.MEGABYTE
                raise InputError(message("serve.drop.too_large", most=most), Place(name))
            if path.suffix.lower() == ".toml":
                settings.append(dict(own_config(path, []).own))
            else:
                tables[name] = content
    if not tables:
        raise InputError(message("serve.drop.nothing"))
    return tables, settings
