"""Reading one stock from a clean table."""

import csv
import hashlib
import tomllib
from pathlib import Path
from typing import Any

import numpy as np

from harvestfit.settings import Settings
from harvestfit.stock import Index, Stock

TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".dat", ".prn", ".xlsx", ".xlsm")


def read_stock(source: Any, settings: Any = None) -> Stock:
    """Read a table, a DataFrame, or a ``.toml`` alone."""
    path = Path(source) if isinstance(source, str | Path) else None
    files = [path] if path else []
    if settings is None and path and path.with_suffix(".toml").exists():
        settings = path.with_suffix(".toml")
    if isinstance(settings, str | Path):
        files.append(Path(settings))
        settings = tomllib.loads(files[-1].read_text(encoding="utf-8"))
    settings = Settings.model_validate(settings or {})
    name = settings.name or (path.stem if path else "stock")
    inputs = {file.name: hashlib.sha256(file.read_bytes()).hexdigest() for file in files}
    if settings.parameters:
        return Stock(name, settings, np.empty(0, np.int64), np.empty(0), (), inputs=inputs)
    text = path.read_text("utf-8") if path else source.to_csv(index="year" not in source)
    header, *rows = csv.reader(text.splitlines())
    table = {
        title: np.array([float(row[at] or "nan") for row in rows])
        for at, title in enumerate(header)
    }
    years, catch = table.pop("year").astype(np.int64), table.pop("catch")
    titles = settings.columns.effort or [t for t in ("effort", "boats", "days") if t in table]
    season = table.get("days") if len(titles) > 1 else None
    effort = np.prod([table.pop(title) for title in titles], axis=0) if titles else None
    if effort is not None:
        table = {"cpue": catch / effort} | table
    indices = tuple(
        Index(title, values, table.get(f"{title}_se"))
        for title, values in table.items()
        if not title.endswith("_se")
    )
    return Stock(name, settings, years, catch, indices, effort, season, inputs=inputs)
