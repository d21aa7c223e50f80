"""The parts of a results folder that are compared, checked as they are read."""

import csv
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, PositiveFloat, ValidationError

from harvestfit.errors import InputError
from harvestfit.files import inert
from harvestfit.results.stored import damaged, read_json, read_summary


class _Part(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Spread(_Part):
    q025: float | None
    q25: float | None
    q50: float | None
    q75: float | None
    q975: float | None


class _Estimates(_Part):
    r: Spread
    K: Spread
    MSY: Spread
    Bmsy: Spread
    Fmsy: Spread
    F_Fmsy: Spread


class _Status(_Part):
    year: int
    B: Spread
    B_Bmsy: Spread
    p_overfished: float
    p_overfishing: float | None


class _Check(_Part):
    name: str
    result: Literal["pass", "warn", "fail", "skipped"]


class _Verdict(_Part):
    level: Literal["fit", "caution", "unfit"]
    checks: list[_Check]


class _Advice(_Part):
    catch: float
    safe_quota: float | None


class _Thresholds(_Part):
    effective_draws: PositiveFloat


class Summary(_Part):
    stock: str
    years: tuple[int, int]
    unit: str | None
    language: Literal["en", "es"]
    estimates: _Estimates
    status: _Status
    verdict: _Verdict
    thresholds: _Thresholds
    advice: _Advice | None


class Provenance(_Part):
    inputs: dict[str, str]
    settings: dict[str, Any]
    versions: dict[str, str]


@dataclass(frozen=True)
class Table:
    """``table.csv``, with a value for each (column, year) that is not empty."""

    columns: list[str]
    years: list[int]
    values: dict[tuple[str, int], float]


@dataclass(frozen=True)
class Snapshot:
    folder: Path
    summary: Summary
    provenance: Provenance
    table: Table


Part = TypeVar("Part", bound=_Part)


def _checked(model: type[Part], content: dict[str, Any], path: Path) -> Part:
    try:
        return model.model_validate(content)
    except ValidationError as error:
        first = error.errors()[0]
        raise damaged(path, f"{'.'.join(map(str, first['loc']))}: {first['msg']}") from None


def _as_typed(name: str) -> str:
    """Take off the apostrophe that keeps a spreadsheet from running a name."""
    return name[1:] if inert(name[1:]) == name else name


def _parse_table(rows: list[list[str]]) -> Table:
    if not rows or rows[0][:2] != ["year", "catch"]:
        raise ValueError("it does not start with year,catch")
    table = Table([_as_typed(name) for name in rows[0][1:]], [], {})
    for number, row in enumerate(rows[1:], 2):
        try:
            year = int(row[0])
            cells = {(c, year): float(v) for c, v in zip(table.columns, row[1:], strict=True) if v}
        except (IndexError, ValueError):
            raise ValueError(f"row {number} is not a year and its numbers") from None
        if year in table.years or not all(map(math.isfinite, cells.values())):
            raise ValueError(f"row {number} repeats a year or has an unbounded number")
        table.years.append(year)
        table.values.update(cells)
    return table


def _read_table(path: Path, summary: Summary) -> Table:
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            table = _parse_table(list(csv.reader(file)))
    except OSError as error:
        raise damaged(path, error.strerror) from None
    except (ValueError, csv.Error) as error:
        raise damaged(path, error) from None
    first, last = summary.years
    # A stock from parameters has no rows, and one year in its summary.
    if table.years != (list(range(first, last + 1)) if first < last else []):
        raise damaged(path, f"its years are not {first} to {last}, as summary.json says")
    return table


def read_snapshot(folder: Path) -> Snapshot:
    """Read one stock's results. Anything missing or damaged is an ``InputError``."""
    if not folder.is_dir():
        cause = "this is a file" if folder.exists() else "there is no such folder"
        raise InputError(f"{folder}: {cause}. Give one stock's results, such as results/anchovy.")
    inside = sorted(folder.glob("[!.]*/summary.json"))
    if inside and not (folder / "summary.json").exists():
        raise InputError(
            f"{folder}: this holds a folder for each stock. Give one, such as {inside[0].parent}."
        )
    summary = _checked(Summary, read_summary(folder).model_dump(), folder / "summary.json")
    record = folder / "provenance.json"
    provenance = _checked(Provenance, read_json(record), record)
    return Snapshot(folder, summary, provenance, _read_table(folder / "table.csv", summary))
