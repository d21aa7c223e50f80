"""The text of the two files that ``add`` writes for a stock."""

from dataclasses import replace
from typing import Any

from harvestfit.files import csv_text
from harvestfit.ingest import toml_text
from harvestfit.ingest.decision import unclear_indices
from harvestfit.ingest.gaps import ByYear
from harvestfit.ingest.record import Record
from harvestfit.ingest.roles import evidence
from harvestfit.ingest.setting_errors import NAMED_SECTIONS
from harvestfit.ingest.yearly import product
from harvestfit.settings.layers import by_keys, laid_over, without
from harvestfit.stock import Stock

OF_THE_OLD_FILE = ("sheet", "encoding", "decimal", "split_thousands")
"""The keys under ``[table]`` that are about one file, and not about the stock."""
TIDY = {
    "columns": {"year": "year", "catch": [], "effort": [], "indices": [], "ignore": []},
    "table": {"decimal": ".", "encoding": "utf-8"},
}
"""How a tidy table is read, for a stock whose study reads its files otherwise."""
_HINTS = {
    "": {"name": '"The name in the report"', "unit": '"tonnes"', "language": '"es"'},
    "priors": {"resilience": '"medium"  # or "very low", "low", "high"'},
    "risk": {"horizons": "[10, 20, 100]  # years", "collapse": "0.1  # a share of K"},
}


def file_texts(record: Record, stock: Stock, with_name: bool) -> tuple[str, str]:
    """Return the table, and the settings with the reader's notes as comments."""
    columns, roles = _columns(record)
    rows = ([year, *(series.get(year) for series in columns.values())] for year in record.years)
    config = replace(record.config, settings=stock.settings)
    stated = without(config.given(), *config.inherited) | {"columns": roles}
    if with_name:
        stated = {"name": stock.name} | stated
    table = stated.get("table", {})
    stated["table"] = {key: item for key, item in table.items() if key not in OF_THE_OLD_FILE}
    if table.get("split_thousands") is False:
        stated["table"]["split_thousands"] = False
    if "decimal" in table:
        stated["table"]["decimal"] = "."
    original = {
        key: item for key, item in config.own.get("table", {}).items() if key in OF_THE_OLD_FILE
    }
    stated["original"] = original | config.own.get("columns", {})
    # The study's ways of reading a table do not hold for this one, which is tidy.
    unwanted = [keys for keys in by_keys(TIDY) if keys not in config.inherited]
    stated = laid_over(without(TIDY, *unwanted), stated)
    return csv_text(["year", *columns], rows), _settings_text(stated, stock)


def _columns(record: Record) -> tuple[dict[str, ByYear], dict[str, Any]]:
    """Return the new table's columns, and the ``[columns]`` that their headers need."""
    columns: dict[str, ByYear] = {}
    roles: dict[str, Any] = {}
    for role, parts in (("catch", record.catch), ("effort", record.effort)):
        if len(parts) == 1:
            (columns[role],) = parts.values()
        elif parts:
            titles = [f"{t} ({role})" if t in record.indices or t == "year" else t for t in parts]
            columns |= zip(titles, parts.values(), strict=True)
            roles[role] = titles
    for name in dict.fromkeys([*record.indices, *record.errors]):
        if name in record.indices:
            columns[name] = record.indices[name]
        if name in record.errors:
            columns[f"{name}_se"] = record.errors[name]
    inputs = {"catch": evidence.added([dict(v.items()) for v in record.catch.values()])}
    if record.effort:
        inputs["effort"] = product({title: dict(v.items()) for title, v in record.effort.items()})
    if unclear := unclear_indices({n: dict(v.items()) for n, v in record.indices.items()}, inputs):
        roles["indices"] = unclear
    return columns | record.covariates, roles


def _settings_text(stated: dict[str, Any], stock: Stock) -> str:
    language = stock.settings.language
    lines = [toml_text.comment(note.render(language)) for note in stock.notes]
    sections = dict(toml_text.sections(stated, NAMED_SECTIONS))
    creep = {"creep": "0.02  # the yearly gain in catchability"}
    hints = _HINTS | {f"index.{toml_text.key(index.name)}": creep for index in stock.indices[:1]}
    for section in dict.fromkeys([*sections, *hints]):
        pairs = sections.get(section, [])
        keys = {pair.partition(" ")[0] for pair in pairs}
        unset = [f"# {k} = {v}" for k, v in hints.get(section, {}).items() if k not in keys]
        is_stated = bool(pairs) or ("." in section and section in sections)
        if is_stated or unset:
            header = f"[{section}]" if is_stated else toml_text.comment(f"[{section}]")
            lines += ["", *[header] * bool(section), *pairs, *unset]
    return "\n".join(lines) + "\n"
