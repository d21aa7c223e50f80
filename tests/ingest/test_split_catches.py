"""However a catch is split, the reader gives the true total or asks, and never gives another."""

from collections import Counter

import numpy as np
import openpyxl

from harvestfit.errors import Question
from harvestfit.ingest.preview import preview

YEARS = list(range(2001, 2013))
FLEETS = [
    ["Trawl", "Seine", "Longline", "Gillnet"],
    ["LL", "PS", "BB", "Other"],
    ["Industrial", "Artesanal", "Deportiva"],
    ["Fleet 1", "Fleet 2", "Fleet 3"],
    ["Pangas", "Bolicheras", "Chinchorros"],
]
REGIONS = [[""], [""], ["North", "South"], ["Norte", "Centro", "Sur"], ["4a", "4b"]]
TOTALS = ["Total", "All", "Suma", "Gesamt"]
HEADERS = ["{} catch", "Landings {}", "Captura {} (t)", "catch_{}"]


def split(rng):
    """Return the true catch, and its parts with any subtotals and total, by name."""
    regions, fleets = (kinds[rng.integers(len(kinds))] for kinds in (REGIONS, FLEETS))
    trend, is_fixed = 500 * np.exp(rng.normal(0, 0.15, len(YEARS)).cumsum()), rng.random() < 0.3
    columns, catch, total = {}, 0, rng.choice(TOTALS)
    for region in regions:
        own = fleets[: rng.integers(1 if region else 2, len(fleets) + 1)]
        # Fixed round shares make one part equal to another, or to the sum of others, by chance.
        shares = rng.choice([0.1, 0.2, 0.3, 0.5], (len(own), 1))
        parts = (trend * shares * (1 if is_fixed else rng.lognormal(0, 0.3, (len(own), 12)))).round(
            1
        )
        names = [f"{region} {fleet}".strip() for fleet in own] if len(own) > 1 else [region]
        columns |= zip(names, parts, strict=True)
        if region and len(own) > 1 and rng.random() < 0.5:
            columns[f"{region} {rng.choice([total, ''])}".strip()] = parts.sum(axis=0).round(1)
        catch += parts.sum(axis=0)
    if rng.random() < 0.4:
        columns[total] = catch.round(1)
    names = rng.permutation(list(columns)) if rng.random() < 0.5 else list(columns)
    return catch, {str(name): columns[name].tolist() for name in names}


def wide(columns):
    return [["year", *columns], *zip(YEARS, *columns.values(), strict=True)]


def tables_of(columns, rng):
    """Lay the catches out in one of several ways, with an index. Return the tables by name."""
    header, survey = rng.choice(HEADERS), {"survey": rng.lognormal(2, 0.2, 12).round(2).tolist()}
    headed = {header.format(name): values for name, values in columns.items()}
    long = [["year", rng.choice(["fleet", "gear", "area", "group"]), "catch"]]
    long += [[y, name, v] for name, own in columns.items() for y, v in zip(YEARS, own, strict=True)]
    first, *rest = headed
    layouts = [
        {"hake": wide(headed | survey)},
        {"catch": wide(columns), "survey": wide(survey)},
        {"landings": long, "survey": wide(survey)},
        {name: wide({"catch": own}) for name, own in columns.items()} | {"survey": wide(survey)},
        {"main": wide({first: headed[first]} | survey), "more": wide({t: headed[t] for t in rest})},
    ]
    return layouts[rng.integers(len(layouts))]


def saved(tables, folder, as_sheets):
    folder.mkdir()
    if not as_sheets:
        for name, rows in tables.items():
            text = "".join(",".join(map(str, row)) + "\n" for row in rows)
            (folder / f"{name}.csv").write_text(text, encoding="utf-8")
        return sorted(folder.iterdir())
    book = openpyxl.Workbook(write_only=True)
    for name, rows in tables.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(folder / "t.xlsx")
    return [folder / "t.xlsx"]


def outcome_of(seed, folder):
    """Return "read" or "asked", and fail on any other outcome."""
    rng = np.random.default_rng(seed)
    catch, columns = split(rng)
    shown = preview(saved(tables_of(columns, rng), folder, as_sheets=rng.random() < 0.2))
    (read,) = shown.stocks
    if read.stock is None:
        assert isinstance(read.error, Question), (seed, str(read.error))
        return "asked"
    assert np.allclose(read.stock.catch, catch, atol=0.06), (seed, list(columns))
    return "read"


def test_the_true_total_or_a_question(tmp_path):
    outcomes = Counter(outcome_of(seed, tmp_path / str(seed)) for seed in range(200))
    assert outcomes["read"] > 70 and outcomes["asked"] > 30
