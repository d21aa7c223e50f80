"""No setting is misread or silently ignored."""

import hashlib

import numpy as np
import pytest

from harvestfit.errors import InputError
from harvestfit.ingest import read_stock
from harvestfit.settings import Settings

PARAMETERS = "[parameters]\nr = 0.4\nK = { range = [500, 2000] }\npopulation = 300\nyear = 2020\n"
ECONOMICS = "[economics]\nprices = 5\nprice_slopes = 1\ncosts = 1\n"


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ('[priors]\nresiliance = "low"', ["line 2", "resiliance", 'mean "resilience"']),
        ('[priors]\nresilience = "moderate"', ["line 2", 'mean "medium"']),
        ("[prior]\nr = 1", ["line 1", 'mean "priors"']),
        ('resilience = "low"', ["under [priors]"]),
        ('[risk]\nunit = "t"', ["to the top"]),
        ("[priors]\nr = 0.3", ["[priors] r", "median"]),
        ("[priors]\nr = { median = 0.3, logsd = 1 }", ["line 2", 'mean "log_sd"']),
        ("[priors]\nr = { range = [0.8, 0.2] }", ["low below high"]),
        ("[index.cpue]\ncreep = { range = [0.04] }", ["[index.cpue.creep] range: a value"]),
        ('[index.cpue]\nhyperstability = "x"', ['[index.cpue] hyperstability: "x" must be a num']),
        ("[catch]\nmultiplier = { range = [2, 1] }", ["[catch] multiplier: give the range"]),
        ("[priors]\nprocess_error = { median = 1, logsd = 1 }", ["line 2", 'mean "log_sd"']),
        ("[index]\ncreep = 0.1", ["[index.cpue]"]),
        ("[index.cpue]\ntimming = 0.1", ["line 2", 'mean "timing"']),
        ("[risk]\ncollapse = 10", ["line 2", "less than 1"]),
        ('seed = "one"', ["whole number"]),
        ("[risk]\ncollapse = 0,1", ["not valid TOML", "line 2"]),
        ("[index.acoustic]\ncreep = 0.02", ["line 1", 'no index column "acoustic"']),
        ('[columns]\nignore = ["efort"]', ["line 2", 'mean "effort"']),
        ('[columns]\nyear = "jaar"', ['no column "jaar"']),
        ('[columns]\neffort = "effort"\nignore = "effort"', ["named twice"]),
        (PARAMETERS, ["[parameters]", "no table"]),
        ("[risk]\nadvice_year = 2012", ["from 2013 to 2062"]),
        ("[risk]\nadvice_year = 2063", ["from 2013 to 2062"]),
        ("[risk]\ninterim_catch = 100", ["no year takes it"]),
        ('[model]\ngrowth = "fox"\n' + ECONOMICS, ["[economics]", "logistic"]),
        ("[index.cpue]\ncatchability = 1\n[index.survey]\ncatchability = 1", ["line 4"]),
        ('[table]\nsheet = "a"', ["not a workbook"]),
        ('[table]\nencoding = "klingon"', ["no such encoding"]),
        ('[table]\nmissing_catch = "zero"', ["no catch is missing"]),
        ("[table]\nfirst_year = 2020", ["none of the table's years"]),
        ("[table]\nfirst_year = 2008\nlast_year = 2002", ["after last_year"]),
    ],
)
def test_refused(table, refusal, settings, words):
    error = refusal(table.text("year,catch,effort,survey", "{y},{c},{e},{s}"), settings)
    assert all(word in error for word in ["t.toml", *words]) and "function" not in error, error


def test_every_way_of_giving_settings(table, save):
    path = save(table.text())
    other = save('\ufeffname = "Común"\r\n'.encode(), "other.toml")
    for given in (other, str(other), {"name": "Común"}, Settings(name="Común")):
        assert read_stock(path, given).name == "Común"
    assert read_stock(path).name == "t"
    digests = {file.name: hashlib.sha256(file.read_bytes()).hexdigest() for file in (path, other)}
    assert read_stock(path, other).inputs == digests
    with pytest.raises(InputError, match="no such file"):
        read_stock(path, path.with_name("absent.toml"))


def test_an_index_is_found_whatever_its_case_and_unit(table, read):
    text = table.text("year,catch,Survey (kg/tow)", "{y},{c},{s}")
    assert read(text, "[index.survey]\ntiming = 0.25").settings.of_index("Survey").timing == 0.25


def test_settings_that_do_take_effect(table, read, notes):
    stock = read(table.text(), "[risk]\nadvice_year = 2014\ninterim_catch = 100")
    assert (stock.advice_year, stock.interim_catch) == (2014, 100)
    stock = read(table.text(), '[priors]\nresilience = "low"\nr = { range = [0.2, 0.8] }')
    assert "overrides the resilience" in notes(stock)


def test_parameters_alone(save, notes):
    stock = read_stock(save(PARAMETERS + ECONOMICS, "whale.toml"))
    assert (stock.name, stock.has_table, stock.advice_year) == ("whale", False, 2020)
    assert "no table" in notes(stock)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('name = "x"', "add [parameters]"),
        (PARAMETERS + '[priors]\nresilience = "low"', "[priors]: this has no effect"),
        (PARAMETERS + "[risk]\nadvice_year = 2030", "advice_year: this has no effect"),
        (PARAMETERS.replace("0.4", "-1"), "[parameters] r: -1 must be greater than 0"),
        (PARAMETERS.replace("range", "rang"), 'mean "range"'),
        (PARAMETERS.replace("year = 2020", ""), "year: a value is missing"),
    ],
)
def test_parameters_refused(save, text, words):
    with pytest.raises(InputError) as caught:
        read_stock(save(text, "whale.toml"))
    assert words in str(caught.value) and "\n" not in str(caught.value)


def test_numpy_values_are_accepted(table, read):
    risk = {
        "quotas": np.linspace(50, 150, 3),
        "horizons": [np.int32(10)],
        "collapse": np.float32(0.25),
    }
    settings = read(table.text(), {"seed": np.int64(7), "risk": risk}).settings
    assert (settings.seed, settings.risk.quotas, settings.risk.horizons) == (
        7,
        (50, 100, 150),
        (10,),
    )


def test_control_characters_never_reach_the_reader(table, read, refusal, save, notes):
    text = "a\x1b[2J\x07\u202e\r"
    stock = read(table.text(), {"name": text, "unit": text, "source": text})
    from_file = read_stock(save(table.text(), "a\x1b[2J.csv"))
    said = [stock.name, stock.settings.unit, stock.settings.source, from_file.name]
    said += [str(from_file.notes[0]), refusal(table.text(), {text: 1})]
    said += [refusal(table.text(), {"covariate": {text: {}}})]
    assert all("[2J" in each and each.isprintable() for each in said)
