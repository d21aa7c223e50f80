"""Invented files, laid out as agencies publish them. Each gives the true series, or a question."""

import numpy as np
import pytest

from harvestfit.errors import InputError, Question
from harvestfit.ingest import read_stock
from harvestfit.ingest.preview import preview

YEARS = range(2001, 2013)
CATCH = [100.5, 150, 220, 300, 340.25, 320, 280, 230, 180, 150, 140, 140]
INDEX = [10.05, 9.41, 8.52, 7.33, 6.27, 5.26, 4.55, 4.24, 4.18, 4.47, 4.86, 5.49]
SHARES = [0.6, 0.7, 0.5, 0.8, 0.65, 0.55, 0.75, 0.6, 0.7, 0.85, 0.5, 0.6]
NOISE = [31, 54, 38, 47, 29, 60, 33, 58, 41, 36, 52, 44]


def rows(header, row, later=None, start=2008):
    """Write a row a year, or ``later`` from a year on.

    ``c`` is the catch, ``a`` and ``b`` are its parts and ``q`` its quarter; ``i`` is the index,
    ``e`` the effort that gives it, ``k`` a thousand times the index, and ``x`` anything else.
    """
    lines = [header] * bool(header)
    for n, (y, c, i, share, x) in enumerate(zip(YEARS, CATCH, INDEX, SHARES, NOISE, strict=True)):
        a = round(c * share, 3)
        values = {"a": a, "b": round(c - a, 3), "q": c / 4, "e": c / i, "k": round(1000 * i)}
        values["low"] = round(i * (0.7 + x / 500), 3)
        values |= {"kg": round(1000 * c), "gap": 3 * n + n % 2, "near": round(i * (1 + n / 50), 3)}
        lines.append((later if later and y >= start else row).format(y=y, c=c, i=i, x=x, **values))
    return "\n".join(lines) + "\n"


CATCHES = rows("year,catch", "{y},{c}")
SURVEY = rows("year,survey", "{y},{i}")
QUARTERS = "\n".join(f"{{y}},{n},{{q}},{'{i}' * (n == 2)}" for n in (1, 2, 3, 4))
READ = {
    "gears in Spanish": rows("Año;Captura arrastre;Captura cerco;Índice", "{y};{a};{b};{i}"),
    "sectors in French": rows(
        "Année;Prises artisanales;Prises industrielles;PUE", "{y};{a};{b};{i}"
    ),
    "headings over gears": rows(
        ",Landings (t),,,\nYear,Trawl,Longline,Total,CPUE", "{y},{a},{b},{c},{i}"
    ),
    "countries and a total": rows("Year,Spain,Portugal,Total catch,Survey", "{y},{a},{b},{c},{i}"),
    "rows by country": rows("year,country,landings,survey", "{y},Spain,{a},{i}\n{y},France,{b},"),
    "rows with a total": rows(
        "ano;frota;captura;cpue", "{y};Sul;{a};\n{y};Todas;{c};{i}\n{y};Norte;{b};"
    ),
    "gears and areas": rows(
        "year,catch trawl,catch seine,catch N,catch S,catch,cpue", "{y},{a},{b},{b},{a},{c},{i}"
    ),
    "gears across": "gear,"
    + ",".join(map(str, YEARS))
    + "\n"
    + "\n".join(
        f"{name}," + ",".join(rows(None, cell).split())
        for name, cell in (("Trawl catch", "{a}"), ("Seine catch", "{b}"), ("Survey", "{i}"))
    ),
    "index in two units": rows("year,catch,Biomass (t),Biomass (kg)", "{y},{c},{i},{k}"),
    "pandas' index with gaps": rows("index,year,catch,cpue", "{gap},{y},{c},{i}"),
    "ages beside the catch": rows(
        "year,catch,cpue,age1,age2,age3,age4+", "{y},{c},{i},{x},{a},{b},7"
    ),
    "a survey by age": rows(
        "year,catch,cpue,Survey age 1,Survey age 2,Survey age 3", "{y},{c},{i},{x},{a},{b}"
    ),
    "parameters above": "Year,Value\nB0,1986.2\n\n" + rows("year,catch,cpue", "{y},{c},{i}"),
    "a parameter under time": "time,K\n1986.2,900\n" + rows("year,catch,cpue", "{y},{c},{i}"),
    "spaced parameters": "K r\n1986.2 0.3\n\n" + rows("year catch cpue", "{y} {c} {i}"),
    "a parameter before": "K,1986.2\nr,0.3\nq,2001\n" + rows("year,catch,cpue", "{y},{c},{i}"),
    "tabs, then spaces": rows("year\tcatch\tcpue", "{y}\t{c}\t{i}", "{y} {c} {i}", 2012),
    "years, then quarters": rows("year,quarter,catch,survey", "{y},,{c},{i}", QUARTERS, 2004),
    "totals, then quarters": rows("year,quarter,catch,survey", "{y},Total,{c},{i}", QUARTERS),
    "one year, then decimals": rows(
        "time,catch,cpue", "{y},{c},{i}", "{y},{q},{i}\n{y}.25,{q},\n{y}.5,{q},\n{y}.75,{q},", 2002
    ),
    "zeros before the fishery": "year,catch,cpue\n1998,0,\n1999,0,NA\n2000,0,\n"
    + rows(None, "{y},{c},{i}"),
    "a cruise's name": rows("year,catch,survey,cruise", "{y},{c},{i},CR{y}"),
    "a vessel beside the catch alone": {
        "catch": rows("year,catch,vessel", "{y},{c},Ana", "{y},{c},Bea"),
        "survey": SURVEY,
    },
    "files of fleets with effort": {
        "arrastre": rows("año,captura,cpue", "{y},{a},{i}"),
        "cerco": rows("año,captura", "{y},{b}"),
    },
    "lengths in rows": {
        "catch": CATCHES,
        "survey": SURVEY,
        "samples": rows("year,length,n", "{y},20,{x}\n{y},25,9"),
    },
    "catch at age": {
        "catch": CATCHES,
        "survey": SURVEY,
        "catch_at_age": rows("year,1,2,3", "{y},{x},{a},9"),
    },
    "tallas": {
        "datos": rows("año,captura,cpue", "{y},{c},{i}"),
        "tallas": rows("año,a", "{y},{x}"),
    },
    "a table of prices": {
        "data": rows("year,catch,cpue", "{y},{c},{i}"),
        "prices": rows("year,hake", "{y},{x}"),
    },
    "a catch that is given twice": {
        "data": rows("year,catch,cpue", "{y},{c},{i}"),
        "catch": CATCHES,
    },
    "VAST's older table": {
        "catch": CATCHES,
        "index": rows("Year,Unit,Fleet,Estimate_metric_tons,SD_log,SD_mt", "{y},1,1,{i},0.2,1.5"),
    },
    "sdmTMB's table": {
        "catch": CATCHES,
        "index": rows("year,est,lwr,upr,log_est,se", "{y},{i},{low},{near},,0.2"),
    },
}
# Each question has the right series among its answers.
ASKED = {
    "areas": rows("year,area,catch,survey", "{y},4a,{a},{i}\n{y},4b,{b},"),
    "numbered areas": rows("year,area,catch,survey", "{y},27.4,{a},{i}\n{y},27.7,{b},"),
    "rival sources": rows("year,source,catch,survey", "{y},FAO,{c},{i}\n{y},rebuilt,{x},"),
    "named fisheries": rows("year,fishery,catch,survey", "{y},hake,{c},{i}\n{y},cod,{x},"),
    "a new area": rows("year,catch,survey,area", "{y},{c},{i},shelf", "{y},{c},{i},slope", 2011),
    "a gear and a sector": rows("year,Trawl catch,Industrial catch,cpue", "{y},{a},{c},{i}"),
    "two species' trawls": rows("year,Hake trawl catch,Cod trawl catch,cpue", "{y},{c},{x},{i}"),
    "official and estimated": rows("year,Official landings,ICES catch,survey", "{y},{a},{c},{i}"),
    "a total that is not one": rows(
        "year,Trawl catch,Seine catch,Total catch,cpue", "{y},{a},9,{c},{i}"
    ),
    "a fleet with no word for catch": rows("year,Trawl catch,Seine,cpue", "{y},{a},{b},{i}"),
    "unreported": rows("year,landings,IUU,cpue", "{y},{a},{b},{i}"),
    "nominal and standardised": rows("year,catch,effort,Standardised CPUE", "{y},{c},{x},{i}"),
    "a near copy": rows("year,catch,cpue A,cpue B", "{y},{c},{i},{near}"),
    "an index in another unit": rows("year,catch,survey", "{y},{c},{i}", "{y},{c},{k}"),
    "a catch in another unit": rows("year,catch,survey", "{y},{c},{i}", "{y},{kg},{i}"),
    "a catch in another unit, with effort": rows(
        "year,catch,effort", "{y},{c},{e}", "{y},{kg},{e}"
    ),
    "a numbered vessel": rows("year,catch,survey,vessel", "{y},{c},{i},1", "{y},{c},{i},2"),
    "a vessel in the last year": rows(
        "año;captura;biomasa;buque", "{y};{c};{i};Olaya", "{y};{c};{i};Humboldt", 2012
    ),
    "a remark": rows("year,catch,survey,notes", "{y},{c},{i},").replace("4.24,", "4.24,new vessel"),
    "a vessel in a long table": rows(
        "year,series,value,vessel",
        "{y},catch,{c},\n{y},survey,{i},Ana",
        "{y},catch,{c},\n{y},survey,{i},Bea",
    ),
    "a survey's area": {
        "catch": CATCHES,
        "survey": rows("year,area,index", "{y},shelf,{i}", "{y},shelf and slope,{i}"),
    },
    "the sample behind a CPUE": {"catch": CATCHES, "cpue": rows("year,catch,effort", "{y},{i},1")},
    "a file with no telling name": {"catch": CATCHES, "b": rows("year,Japan", "{y},{i}")},
    "a gear's CPUE": {"catch": CATCHES, "cpue": rows("year,Traps", "{y},{i}")},
    "periods in two files": {
        "catch_old": "".join(CATCHES.splitlines(True)[:7]),
        "catch_new": "year,catch\n" + "".join(CATCHES.splitlines(True)[7:]),
        "survey": SURVEY,
    },
}


@pytest.fixture
def outcome(save):
    def run(files, settings):
        files = files if isinstance(files, dict) else {"t": files}
        shown = preview([save(text, f"{name}.csv") for name, text in files.items()], settings)
        assert shown.error or len(shown.stocks) == 1
        return shown.error or shown.stocks[0].error or shown.stocks[0].stock

    return run


def is_true(stock):
    shapes = [(stock.catch, CATCH), *((index.values, INDEX) for index in stock.indices)]
    return len(shapes) == 2 and all(len(a) == len(b) and np.allclose(a, b) for a, b in shapes)


@pytest.mark.parametrize("name", READ)
def test_read_unasked(outcome, name):
    stock = outcome(READ[name], {})
    assert not isinstance(stock, InputError), str(stock)
    assert is_true(stock)


@pytest.mark.parametrize("name", ASKED)
def test_asked_with_the_truth_among_the_answers(outcome, name):
    def stocks(settings, depth):
        found = outcome(ASKED[name], settings)
        assert depth < 4 and (depth or isinstance(found, Question))
        if not isinstance(found, InputError):
            yield found
        for choice in getattr(found, "choices", ()):
            yield from () if choice.is_mend else stocks(choice.applied_to(settings), depth + 1)

    assert any(map(is_true, stocks({}, 0)))


def test_a_split_index_hands_down_its_settings_and_survives_add(save, add):
    path = save(ASKED["an index in another unit"])
    settings = '[table]\nchanges = { survey = { 2008 = "split" } }\n[index.survey]\ntiming = 0.2\n'
    stock = add(path, settings=save(settings + "[index.survey_to_2007]\nweight = 0.5", "s.toml"))[
        0
    ]["t"]
    early, late = (stock.settings.of_index(name) for name in ("survey_to_2007", "survey"))
    assert (early.timing, early.weight, late.timing, late.weight) == (0.2, 0.5, 0.2, 1)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("changes = { survy = { 2008 = 2 } }", 'mean "survey"'),
        ('changes = { catch = { 2008 = "split" } }', "only an index"),
        ("changes = { survey = { 2008 = -1 } }", "changes"),
        ("changes = { survey = { soon = 2 } }", "changes"),
        ("placeholders = { catch = 1 }", 'no series "catch"'),
    ],
)
def test_a_change_that_cannot_work(refusal, settings, words):
    assert words in refusal(rows("year,catch,survey", "{y},{c},{i}"), f"[table]\n{settings}")


def test_a_year_in_progress_is_never_less_than_was_landed(read, refusal):
    text = rows("year,quarter,catch,survey", QUARTERS) + "2013,1,100,\n2013,2,90,5.2\n"
    assert read(text).last_catch == 190
    assert "190" in refusal(text, {"risk": {"interim_catch": 150}})
    assert read(text, {"risk": {"interim_catch": 400}}).removals[-1] == 400


def test_skipped_lines_are_quoted_only_in_the_terminal(save, add, tmp_path):
    from harvestfit.ingest.notes import for_terminal
    from harvestfit.results.writing import table_files

    path = save("Secret\n" + rows("year,catch,cpue", "{y},{c},{i}") + "Secret: vessel A-17\n")
    stock, _ = read_stock(path), add(path)
    stored = [*table_files(stock).values(), (tmp_path / "data/t.toml").read_bytes()]
    assert for_terminal(stock).count("Secret") == 2 and not any(b"Secret" in s for s in stored)
