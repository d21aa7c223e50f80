"""An assessment's tables as DataFrames, with the columns of its CSV files and summary."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd

from harvestfit.arrays import LEVELS
from harvestfit.errors import InputError
from harvestfit.report import diagnostic_tables
from harvestfit.report.stock_report import StockReport
from harvestfit.results import Stored


def _data(stored: Stored) -> pd.DataFrame:
    return pd.DataFrame(stored.table).astype({"year": int})


def _trajectory(stored: Stored) -> pd.DataFrame:
    columns = {
        f"{name}_{level}": values
        for name, table in stored.trajectory.items()
        for level, values in zip(LEVELS, table, strict=True)
    }
    return pd.DataFrame({"year": stored.years, **columns})


def _estimates(stored: Stored) -> pd.DataFrame:
    named = stored.summary_json()["estimates"]
    return pd.DataFrame([{"name": name, **values} for name, values in named.items() if values])


def _checks(stored: Stored) -> pd.DataFrame:
    rows = [dict(check) for check in stored.summary.verdict.checks]
    return pd.DataFrame(rows, columns=["name", "result", "decisive", "value", "reason"])


def _rows(key: str, stored: Stored) -> pd.DataFrame:
    """Return a list of the summary. A nested key becomes a column such as ``B_Bmsy_next_q50``."""
    rows: list[dict[str, Any]] = stored.summary_json().get(key) or []
    return pd.json_normalize(rows, sep="_")


def _diagnostic(name: str, stored: Stored) -> pd.DataFrame:
    header, rows = diagnostic_tables.diagnostic_table(StockReport(stored), name)
    return pd.DataFrame(rows, columns=header)


_TABLES: dict[str, Callable[[Stored], pd.DataFrame]] = {
    "data": _data,
    "trajectory": _trajectory,
    "estimates": _estimates,
    "checks": _checks,
    **{name: partial(_diagnostic, name) for name in diagnostic_tables.TABLES},
    **{
        k: partial(_rows, k) for k in ("risk", "catch_options", "kobe_matrix", "rules", "scenarios")
    },
}


def table_of(stored: Stored, name: str) -> pd.DataFrame:
    if not isinstance(name, str) or name not in _TABLES:
        raise InputError(f"there is no table {name!r}; choose from {', '.join(_TABLES)}")
    return _TABLES[name](stored)
