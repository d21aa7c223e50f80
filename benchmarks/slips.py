"""Slips planted in real tables: how many reach the advice, and how often sound tables are doubted.

    python benchmarks/slips.py [planted] [unaltered] [--cache FOLDER]

``planted`` puts one slip in each of 100 assessed stocks, of species that set no limit of the search
for suspects. ``--cache`` keeps each assessment's summary, so that none is made twice.
"""

import argparse
import hashlib
import json
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
from assessed_stocks import assessed_stocks
from baseline import european_tables, shared_folder

import harvestfit
from harvestfit import assessment
from harvestfit.errors import InputError, Question
from harvestfit.files import json_text, write_whole
from harvestfit.ingest import tidy_csv
from harvestfit.stock import Stock
from harvestfit.suspects.finding import find_suspects
from harvestfit.suspects.trials import catch_of, weighed

STOCKS = 100
KINDS = ("catch ×10", "catch ÷10", "index ×10", "index ÷10", "part-year", "unit")
CLOSE = 1.25


@dataclass(frozen=True)
class Assessor:
    """Assesses stocks with short fits, and keeps the summaries in a folder."""

    cache: Path

    def as_it_stands(self, stock: Stock) -> dict[str, bytes]:
        """Return the summary, without the simple fits, which have no bearing on the catch."""
        stated = tidy_csv(stock) + repr(stock.settings.index)
        path = self.cache / f"{hashlib.sha256(stated.encode()).hexdigest()[:20]}.json"
        if not path.exists():
            fit = assessment.fit(stock)
            verdict = assessment.checks(fit).summary("en")
            summary = fit.summary() | assessment.risk(fit, verdict).sections | {"verdict": verdict}
            write_whole(path, json_text(summary))
        return {"summary.json": path.read_bytes()}

    def summary(self, stock: Stock) -> dict[str, Any]:
        files = weighed(stock, self.as_it_stands(stock), self.as_it_stands)
        return json.loads(files["summary.json"])


def read(table: pd.DataFrame) -> Stock:
    return harvestfit.read_stock(table, {"sampler": {"ess": 400}})


def with_slip(
    table: pd.DataFrame, kind: str, rng: np.random.Generator
) -> tuple[pd.DataFrame, str, int]:
    """Return the table with one slip, its column, and its year or the first that it touches."""
    index = rng.choice([name for name in table if name.startswith("index") and "_se" not in name])
    column = {"index": index, "unit": rng.choice(["catch", index])}.get(kind.split()[0], "catch")
    rows = table.index[table[column] > 0]
    if kind == "part-year":
        touched, factor = rows[-1:], rng.choice([0.25, 0.5, 0.75])
    elif kind == "unit":
        touched, factor = rows[rng.integers(1, len(rows)) :], rng.choice([1000, 0.001])
    else:
        touched, factor = rows[[rng.integers(len(rows))]], 10 if "×" in kind else 0.1
    table = table.astype({column: float})
    table.loc[touched, column] *= factor
    return table, str(column), int(table.year[touched[0]])


def fate(table: pd.DataFrame, kind: str, seed: int, assessor: Assessor) -> tuple[str, bool]:
    """Return what became of a slip, and whether a catch that is 25% too high was called fit."""
    slipped, column, year = with_slip(table, kind, np.random.default_rng(seed))
    try:
        summary = assessor.summary(read(slipped))
    except InputError as error:
        return "asked" if isinstance(error, Question) else "refused", False
    is_fit = summary["verdict"]["level"] == "fit"
    named = any(
        (row["series"], row["year"]) == (column, year) for row in summary.get("suspects", ())
    )
    if named and not is_fit:
        return "named", False
    catch, clean = catch_of(summary), catch_of(assessor.summary(read(table)))
    is_close = abs(catch - clean) <= (CLOSE - 1) * clean
    return "named" if named else "close" if is_close else "missed", is_fit and catch > CLOSE * clean


def is_read(table: pd.DataFrame) -> bool:
    try:
        read(table)
    except InputError:
        return False
    return True


def planted(assessor: Assessor) -> None:
    """Print the slips' fates by kind. A table that is asked about without a slip is not used."""
    pool = [stock for stock in assessed_stocks() if not stock.tuning and is_read(stock.table)]
    rng = np.random.default_rng(1)
    chosen = rng.choice(len(pool), STOCKS, replace=False)
    kinds = [str(rng.choice(KINDS)) for _ in chosen]
    with ProcessPoolExecutor() as workers:
        tables = [pool[at].table for at in chosen]
        found = workers.map(partial(fate, assessor=assessor), tables, kinds, chosen)
        fates = pd.DataFrame(found, columns=["fate", "harmful"])
    fates = fates.assign(stock=[pool[at].name for at in chosen], kind=kinds)
    print(pd.crosstab(fates.kind, fates.fate, margins=True))
    print(f"Too high by 25%, and called fit: {fates.harmful.sum()} of {len(fates)}")
    print(fates[(fates.fate == "missed") | fates.harmful].to_string(index=False))


def real_tables() -> Iterator[tuple[str, pd.DataFrame]]:
    """Yield each real table's set and cells."""
    for stock in assessed_stocks():
        yield "assessed, tuning" if stock.tuning else "assessed, other", stock.table
    for table, _ in european_tables().values():
        yield "eu", table.dropna(axis=1, how="all")
    tables = pd.read_csv(shared_folder() / "stocks/synthesis/tables.csv")
    for _, series in tables.groupby("stock"):
        table = series.filter(regex="^(year|catch|index_)").dropna(axis=1, how="all")
        yield "synthesis", table.reset_index(drop=True)


def doubts(table: pd.DataFrame, assessor: Assessor) -> dict[str, bool]:
    """Return whether a table gets a question, has a suspect, or has one that matters."""
    if not is_read(table):
        return {"asked": True}
    if not find_suspects(stock := read(table)):
        return {}
    rows = assessor.summary(stock).get("suspects", ())
    return {"suspect": True} | {k: any(row[k] for row in rows) for k in ("matters", "decisive")}


def unaltered(assessor: Assessor) -> None:
    groups, tables = zip(*real_tables(), strict=True)
    with ProcessPoolExecutor() as workers:
        found = pd.DataFrame(workers.map(partial(doubts, assessor=assessor), tables), index=groups)
    totals = found.eq(True).assign(tables=True).groupby(level=0).sum()
    totals.loc["all"] = totals.sum()
    print(totals)


def main() -> None:
    parts = {"planted": planted, "unaltered": unaltered}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts), help="planted, unaltered or both")
    parser.add_argument("--cache", type=Path)
    options = parser.parse_args()
    with TemporaryDirectory() as scratch:
        assessor = Assessor(options.cache or Path(scratch))
        assessor.cache.mkdir(parents=True, exist_ok=True)
        for part in options.parts:
            parts[part](assessor)


if __name__ == "__main__":
    main()
