"""Each kind of misread, under other words, languages and orders than the reference tables use."""

import numpy as np
import openpyxl
import pytest

from harvestfit.errors import InputError
from harvestfit.ingest import read_stock, tidy_csv


def values(stock):
    return {name: tuple(series) for name, role, series in stock.series if role != "cpue"}


@pytest.mark.parametrize(
    "header",
    [
        "Année;Débarquements (t);Jours de mer",
        "Campagne;Prises;Marées",
        "Safra;Captura (kg);Anzóis",
        "ano;Produção (t);Pescadores",
        "Year;kg;Trips",
        "Saison;Poids (tonnes);Heures",
    ],
)
def test_other_languages_and_bare_units(table, read, header):
    table.check(read(table.text(header, "{y};{c};{e}").replace(".", ",")))


@pytest.mark.parametrize("title", ["kg/day", "t per trip", "Catch/day", "PUE", "Rendement"])
def test_a_rate_is_an_index_and_no_effort(table, wide, title):
    stock = read_stock(wide({title: table.survey}))
    assert stock.effort is None and tuple(stock.indices[0].values) == table.survey


@pytest.mark.parametrize("title", ["index", "kg/day", "Rendimiento"])
def test_catch_over_effort_counts_once_under_any_header(table, wide, title):
    cpue = np.divide(table.catch, table.effort).round(2)
    table.check(read_stock(wide({title: cpue, "effort": table.effort})))


@pytest.mark.parametrize("title", ["Pêcheurs", "Divers", "Pangas"])
def test_people_and_boats_multiply_the_days(table, wide, obeying, title):
    counts = [3, 4, 4, 5, 7, 7, 6, 6, 5, 4, 4, 3]
    stock, _ = obeying(wide({"Days": table.effort, title: counts}))
    assert tuple(stock.effort) == tuple(np.multiply(counts, table.effort))


def test_a_survey_s_hauls_are_not_taken_for_effort(table, wide, obeying):
    stock, errors = obeying(wide({"survey": table.survey, "n_hauls": table.effort}))
    assert stock.effort is None and 'effort = ["n_hauls"]' in errors[0]


@pytest.mark.parametrize(
    "titles",
    [
        ("Captura total", "Captura artesanal", "Captura industrial"),
        ("Total", "Trawl catch", "Line catch"),
        ("Catch", "Trawl", "Line"),
        ("Total", "Trawl", "Line"),
        ("Catch Peru", "Catch north", "Catch south"),
    ],
)
def test_a_total_beside_its_parts(table, wide, obeying, titles):
    whole, first, second = titles
    part = [20 + n for n in range(12)]
    rest = np.subtract(table.catch, part).tolist()
    part[4] = ""
    columns = {"catch": None, first: rest, "survey": table.survey, whole: table.catch, second: part}
    assert values(obeying(wide(columns))[0]) == {"catch": table.catch, "survey": table.survey}


def test_a_missing_total_is_the_sum_of_its_parts(table, wide):
    parts = {"catch A": np.subtract(table.catch, 20), "catch B": [20] * 12, "cpue": table.survey}
    assert tuple(read_stock(wide({"catch": [*table.catch[:-1], ""]} | parts)).catch) == table.catch


def test_no_offer_adds_a_catch_to_what_holds_it(table, wide, obeying):
    columns = {"Trawl catch": [30] * 12, "effort": table.effort}
    table.check(obeying(wide(columns))[0])
    twice = {"catch": None, "catch_t": table.catch, "catch_kg": np.multiply(table.catch, 1000)}
    table.check(read_stock(wide(twice | {"effort": table.effort})))


def test_each_fleet_s_effort_goes_with_its_own_catch(table, wide, obeying):
    columns = {"catch": None, "LL catch": table.catch, "PS catch": [50] * 12}
    stock, _ = obeying(wide(columns | {"LL effort": table.effort}))
    assert stock.catch[0] == 150.5 and stock.indices[0].values[0] == 10.05


@pytest.mark.parametrize(
    "header",
    [
        "year,catch,,year,survey",
        "Año,Captura,Fuente,Año,survey",
        "year,catch,note,survey_year,survey",
        "Season,Landings,,Jahrgang,survey",
    ],
)
@pytest.mark.parametrize("shift", [-2, 3])
def test_blocks_go_by_their_own_years(table, read, header, shift):
    rows = [
        f"{y},{c},,{y + shift},{s}"
        for y, c, s in zip(table.years, table.catch, table.survey, strict=True)
    ]
    stock = read("\n".join([header, *rows, f",,,{2013 + shift},1.5"]))
    assert stock.indices[0].values[4] == table.survey[4 - shift]
    assert stock.indices[0].values[12 + shift] == 1.5 and tuple(stock.catch[:12]) == table.catch


def test_blocks_whose_years_come_last(table, read):
    rows = [f"{c},{y},{e},{y + 1}" for y, c, e in table.rows()]
    assert read("\n".join(["catch,year,survey,year", *rows])).indices[0].values[1] == 10


@pytest.mark.parametrize(
    ("title", "cell", "timing"),
    [
        ("year.survey", "{y}.875", 0.875),
        ("Survey date", "{y}-07-01", 0.5),
        ("fecha crucero", "16/04/{y}", 0.292),
        ("survey month", "3", 0.208),
        ("survey_timing", "0.3", 0.3),
        ("date", "{y}-12-31", None),
        ("survey year", "{y}", None),
    ],
)
def test_a_survey_s_time(table, read, title, cell, timing):
    text = table.text(f"year,catch,survey,{title}", "{y},{c},{s}," + cell)
    assert [index.timing for index in read(text).indices] == [timing]
    stated = {"index": {"survey": {"timing": 0.9}}}
    assert read(text, stated).settings.of_index("survey").timing == 0.9


@pytest.mark.parametrize("title", ["Especie", "Espèce", "Scientific name", "stock"])
def test_a_second_species_is_a_second_stock(table, wide, add, title):
    path = wide({"effort": table.effort, title: ["hake"] * 6 + ["cod"] * 6})
    assert [tuple(s.catch) for s in add(path)[0].values()] == [table.catch[:6], table.catch[6:]]
    table.check(read_stock(path, {"columns": {"ignore": [title]}}))


def test_any_other_lasting_change_of_label(table, wide, obeying):
    labels = ["Ana"] * 6 + ["Bea"] * 6
    stock, (error,) = obeying(wide({"effort": table.effort, "Lake": labels}))
    assert "may be two stocks" in error and "2007" in error
    table.check(stock)


def test_a_unit_that_changes(table, wide, obeying):
    catch = [*np.multiply(table.catch[:4], 1000), *table.catch[4:]]
    units = {"Unidad": ["kilos"] * 4 + ["toneladas"] * 8, "catch": catch, "effort": table.effort}
    stock = read_stock(wide(units))
    assert tuple(stock.catch / 1000) == table.catch and stock.settings.unit == "kilos"
    stock, _ = obeying(wide({"effort": table.effort, "effort unit": ["days"] * 4 + ["hours"] * 8}))
    assert [index.seen.sum() for index in stock.indices] == [8, 4]


@pytest.mark.parametrize("line", ["2031,,4", "1913,90,4", "2103,90,4"])
def test_a_year_far_from_the_others(table, save, obeying, line):
    stock, (error,) = obeying(save(table.text("year,catch,cpue") + line))
    assert line[:4] in error and tuple(stock.years) == table.years


@pytest.mark.parametrize(
    "catch",
    [
        (12050, 18300, 23000, 29540, 31100, 28870, 25320, 21490),
        (850, 940, 1200, 1850, 2300, 2950, 3100, 2800),
    ],
)
def test_thousands_cut_in_two(save, obeying, catch):
    rows = [f"{2001 + n},{value:,},{9 - n / 2}" for n, value in enumerate(catch)]
    path = save("\n".join(["year,landings,cpue,survey", *rows]))
    assert tuple(obeying(path)[0].catch) == catch


def test_percentages_however_they_are_written(table, wide, tmp_path):
    for title, cell in (("CV", "20 %"), ("CV (%)", "20%"), ("CV (%)", 0.2), ("cv", '"20,0%"')):
        path = wide({"survey": table.survey, title: [cell] * 12})
        assert read_stock(path).indices[0].se[0] == 0.2
    for value, shown in ((0.2, "0.0%"), (20, '0"%"')):
        book = openpyxl.Workbook()
        for row in [["year", "catch", "survey", "CV %"], *([*row, value] for row in table.rows())]:
            book.active.append(row)
            book.active.cell(book.active.max_row, 4).number_format = shown
        book.save(tmp_path / "t.xlsx")
        assert read_stock(tmp_path / "t.xlsx").indices[0].se[0] == 0.2


def test_an_error_in_the_index_s_unit(table, wide, notes):
    biomass = np.multiply(table.survey, 1000)
    assert read_stock(wide({"biomass": biomass, "SE": biomass / 5})).indices[0].se[0] == 0.2
    path = wide({"biomass": biomass, "sd": biomass / 5})
    assert 'se = { biomass = "sd" }' in notes(read_stock(path))
    assert read_stock(path, {"columns": {"se": {"biomass": "sd"}}}).indices[0].se[0] == 0.2


def test_an_index_that_was_confirmed_reads_back(table, wide, save):
    path = wide({"cpue": table.survey, "cpue_zeta": table.effort})
    tidy = tidy_csv(read_stock(path, {"columns": {"indices": ["cpue_zeta"]}}))
    assert tidy_csv(read_stock(save(tidy))) == tidy and "cpue_zeta" in tidy


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("variable,Year,value", "{name},{y},{v}"),
        ("año,valor,serie,unidad,fuente", "{y},{v},{name},t,IMARPE"),
        ("stock,year,type,x", "hake,{y},{name},{v}"),
    ],
)
def test_long_tables(table, read, header, row):
    series = {"Esfuerzo": table.effort, "Desembarque": table.catch}
    rows = [
        row.format(name=name, y=year, v=value)
        for name, numbers in series.items()
        for year, value in zip(table.years, numbers, strict=True)
    ]
    table.check(read("\n".join([header, *rows])))


def test_a_row_for_each_fleet(table, save, obeying):
    text = table.text("year,fleet,catch,cpue,cv", "{y},LL,{c},{s},0.2\n{y},PS,10,,")
    stock, _ = obeying(save(text))
    assert stock.catch[0] == 110.5 and [(i.name, i.se[0]) for i in stock.indices] == [
        ("cpue LL", 0.2)
    ]


def test_a_repeated_row_of_a_long_table_is_named(table, refusal):
    text = table.text("year,metric,value", "{y},catch,{c}\n{y},cpue,{s}") + "2004,catch,7"
    assert "2004 is repeated" in refusal(text)


@pytest.mark.parametrize("name", ["esfuerzo.csv", "hake_trips.csv", "b.csv"])
def test_effort_in_a_file_of_its_own(table, wide, add, save, name):
    paths = (
        wide({"catch": None, "Hake": table.catch}, "landings.csv"),
        wide({"catch": None, "Hake": table.effort}, name),
    )
    settings = None
    if name == "b.csv":
        with pytest.raises(InputError, match=r'effort = \["Hake"\]'):
            add(*paths)
        settings = save('[columns]\neffort = ["Hake"]', "s.toml")
    table.check(*add(*paths, settings=settings)[0].values())


@pytest.mark.parametrize(("unit", "suggested"), [("tonnes", True), ("kg", False), ("t/h", False)])
def test_an_index_in_the_unit_of_the_catch(table, read, notes, unit, suggested):
    stock = read(table.text(f"year,Catch (t),Survey ({unit})"))
    assert ("absolute = true under [index.Survey]" in notes(stock)) is suggested


def test_the_plot_names_each_series(table, wide, command, tmp_path):
    path = wide({"effort": table.effort, "Survey $x$": table.survey})
    path.with_suffix(".toml").write_text('[columns]\nindices = ["Survey $x$"]')
    assert command("check", path, "--plot", tmp_path / "p.svg").returncode == 0
    drawn = (tmp_path / "p.svg").read_text(encoding="utf-8")
    assert "Effort, from 10 to 62" in drawn and "Index: Survey $x$, from 2.25 to 5" in drawn


COUNTS = [31, 54, 38, 47, 29, 60, 33, 58, 41, 36, 52, 44]


@pytest.mark.parametrize(
    "title",
    ["survey_nsta", "Survey no", "Sampling days", "Diversity index", "survey_days", "1/CPUE"],
)
def test_numbers_that_only_sound_like_a_series(table, wide, obeying, title):
    stock, _ = obeying(wide({title: COUNTS, "survey_mean": table.survey}))
    assert values(stock) == {"catch": table.catch, "survey_mean": table.survey}


def test_a_sum_of_indices_is_not_fitted_beside_them(table, wide, obeying):
    parts = {"North biomass": table.survey, "South biomass": table.catch[::-1]}
    stock, _ = obeying(wide(parts | {"Biomass": np.add(*parts.values())}))
    assert [index.name for index in stock.indices] == list(parts)


def test_no_offer_divides_the_whole_catch_by_one_fleet_s_effort(table, wide, obeying):
    efforts = {"Trawl effort": table.effort, "Line effort": COUNTS}
    assert obeying(wide(efforts | {"survey": table.survey}))[0].effort is None
    total = np.add(table.effort, COUNTS)
    assert tuple(obeying(wide(efforts | {"Effort": total}))[0].effort) == tuple(total)


def test_rows_for_each_name_are_never_added_unasked(table, refusal):
    text = table.text("year,name,catch,effort", "{y},Hake,{c},{e}\n{y},cod,7,5")
    assert "separate stocks" in refusal(text.replace("2004,cod", "2004,COD"))
