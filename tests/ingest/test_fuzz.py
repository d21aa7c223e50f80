"""Damaged input gives a sound stock or an ``InputError``, and nothing else."""

import io
import random

import numpy as np
import openpyxl
import pytest

from harvestfit.errors import InputError
from harvestfit.ingest import read_stock, tidy_csv

PIECES = [
    *(bytes([byte]) for byte in b",;\t |\n\r\"'.-#=[](){}%/\x00\xff\xf1019e"),
    *b"NA year catch cpue effort _se Total 2005 1e308 1e-320 1,234 stock tsid [table] true".split(),
    "²٣".encode(),
]
SETTINGS = (
    b'name = "a"\n[columns]\neffort = ["effort"]\n[table]\nfirst_year = 2002\n[index.cpue]\n'
    b"creep = 0.01\n[priors]\nr = { range = [0.2, 0.8] }\n[risk]\nhorizons = [10, 20]\n"
)


def damaged(content, rng):
    for _ in range(rng.choice([1, 1, 2, 5])):
        at = rng.randrange(min(len(content), rng.choice([40, 10_000])) + 1)
        cut = rng.choice([0, 0, 1, 1, 4, 30, 10_000])
        content = content[:at] + rng.choice([b"", *PIECES]) + content[at + cut :]
    return content


def samples(table):
    book, packed = openpyxl.Workbook(), io.BytesIO()
    for row in [["year", "catch", "effort"], *table.rows()]:
        book.active.append(row)
    book.save(packed)
    across = zip(["year", "catch", "effort"], *table.rows(), strict=True)
    texts = [
        table.text(),
        table.text(";;Survey;\nAño;Captura;A;CV", "{y};{c};{s};0.2").replace(".", ","),
        table.text("year   catch  effort", "{y} {c:7} {e:7}"),
        table.text("Stock,yr,ct,bt", "a,{y},{c},{s}"),
        table.text("stockid,tsid,tsyear,tsvalue", "a,TC-MT,{y},{c}\na,CPUE-x,{y},{s}"),
        "\n".join(",".join(map(str, row)) for row in across),
        table.text("year,metric,value,se", "{y},catch,{c},\n{y},cpue,{s},0.2"),
        table.text("year,month,catch,effort,survey", "{y},1,{c},{e},\n{y},7,9,3,{s}"),
        table.text("year,catch,,time,survey,survey_n", "{y},{c},,{y}.5,{s},{e}"),
        table.text("obsC,timeC,obsI,timeI", "{c},{y},{s},{y}.5"),
        table.text("time_start,time_end,fleet,obs", "{y},{y}.99,1,{c}\n{y},{y},2,{s}"),
        table.text("ASPIC-V7\nA\nFIT\nFOX YLD SSE\n12 1\nDATA\nAll\nCC", "{y} {s} {c}"),
        "Species (Name),[2001],S,[2002],S,[2003],S,[2004],[2005]\nHake,1,,2,E,3,,4,5",
    ]
    return [*(text.encode() for text in texts), packed.getvalue()]


def reads_soundly(path, save):
    try:
        stock = read_stock(path)
    except InputError as error:
        assert path.stem in str(error)
        return False
    assert (np.diff(stock.years) == 1).all() and (stock.removals >= 0).all()
    for index in stock.indices:
        assert (index.values[index.seen] > 0).all() and not np.isinf(index.values).any()
        assert index.values.flags.c_contiguous and index.values.dtype == np.float64
    again = read_stock(save(tidy_csv(stock), "tidy.csv"))
    assert [index.name for index in again.indices] == [index.name for index in stock.indices]
    np.testing.assert_allclose(again.catch, stock.catch, rtol=1e-12)
    return True


@pytest.mark.parametrize("seed", range(14))
def test_damaged_tables(table, save, seed):
    rng, sample = random.Random(seed), samples(table)[seed]
    assert reads_soundly(save(sample, "fuzzed.csv"), save)
    outcomes = [reads_soundly(save(damaged(sample, rng), "fuzzed.csv"), save) for _ in range(100)]
    assert not all(outcomes)


def test_damaged_settings(table, save):
    rng, path = random.Random(1), save(table.text(), "fuzzed.csv")
    outcomes = set()
    for _ in range(300):
        save(damaged(SETTINGS, rng), "fuzzed.toml")
        outcomes.add(reads_soundly(path, save))
    assert outcomes == {True, False}
