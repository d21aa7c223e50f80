"""The advice of a stock's earlier years, which is an input to this year's."""

import hashlib
import json
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from statistics import median

from harvestfit.errors import InputError, Place
from harvestfit.history.folders import History
from harvestfit.history.keeping import records
from harvestfit.history.tables import Table, by_year
from harvestfit.stock import EarlierAdvice, Stock
from harvestfit.text import message


def recalled(stock: Stock, history: History) -> Stock:
    """Return the stock with the advice that was given from its shorter tables.

    The last assessment of each table's length counts, so a rerun never builds on itself. One that
    went back to a shorter table was a look at the past, and does not count.
    """
    last_year = int(stock.years[-1]) if stock.has_table else stock.advice_year
    counted: dict[int, EarlierAdvice] = {}
    for folder in records(history):
        given = _advice_in(folder, stock)
        if given and max(counted, default=given.last_year) <= given.last_year:
            counted[given.last_year] = given
    by_advice_year = {each.year: each for each in counted.values() if each.last_year < last_year}
    return replace(stock, earlier=tuple(by_advice_year[year] for year in sorted(by_advice_year)))


def memory_digest(history: History, tables: Collection[str | None]) -> str:
    """Return a hash of the records that ``recalled`` could draw on.

    ``tables`` are the digests of the stock's present tables. Assessments of those very files are
    left out, so that a run's own record does not make its results out of date.
    """
    digest = hashlib.sha256()
    for folder in records(history):
        with suppress(OSError, LookupError, TypeError, ValueError):  # ``recalled`` names damage.
            inputs = json.loads((folder / "provenance.json").read_bytes())["inputs"]
            if not set(tables) <= set(inputs.values()):
                digest.update((folder / "summary.json").read_bytes())
    return digest.hexdigest()


def _advice_in(folder: Path, stock: Stock) -> EarlierAdvice | None:
    """Return the catch that one assessment gave, in the unit of the stock's present table."""
    try:
        summary = json.loads((folder / "summary.json").read_bytes())
        settings = json.loads((folder / "provenance.json").read_bytes())["settings"]
        table = by_year((folder / "table.csv").read_text(encoding="utf-8"))
        kind = next((kind for kind in ("advice", "stopgap") if summary.get(kind)), None)
        if kind is None or summary[kind]["catch"] is None:
            return None
        factor, stated = _change_of_unit(table, stock), settings["risk"].get("last_advice")
        return EarlierAdvice(
            year=summary[kind]["year"],
            catch=factor * (summary[kind].get("recorded") or summary[kind]["catch"]),
            kind=kind,
            rule=summary[kind]["rule"],
            last_year=summary["years"][1],
            series_ends={name: max(values) for name, values in table.items() if values},
            stated_last_advice=stated and factor * stated,
        )
    except (OSError, LookupError, TypeError, ValueError) as error:
        cause = message("years.damaged_record", cause=str(error))
        raise InputError(cause, Place(str(folder))) from None


def _change_of_unit(then: Table, stock: Stock) -> float:
    """Return the factor from an old table's catches to the present ones, if it is a new unit.

    A revision does not halve or double most of the catches.
    """
    now = dict(zip(stock.years.tolist(), stock.catch.tolist(), strict=True))
    ratios = [now[year] / x for year, x in then["catch"].items() if x > 0 and now.get(year, 0) > 0]
    factor = median(ratios or [1.0])
    return 1.0 if 0.5 <= factor <= 2 else factor
