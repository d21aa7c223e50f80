"""The same table, saved in the ways that people save it."""

import numpy as np
import pandas as pd
import pytest

from harvestfit.errors import InputError
from harvestfit.ingest import limits, read_stock, tidy_csv
from harvestfit.ingest.notes import for_terminal

LAYOUTS = {
    "tabs": ("Year\tCatch\tEffort", "{y}\t{c}\t{e}"),
    "markdown": ("| year | catch | effort |\n|---|---|---|", "| {y} | {c} | {e} |"),
    "spaces": ("year   catch  effort", "{y} {c:7} {e:7}"),
    "single spaces": ("# year catch effort", "{y} {c} {e}"),
    "spaced titles": (
        "Landings by year\nYear  Total catch (t)  Fishing effort",
        "{y}  {c:15}  {e}",
    ),
    "quoted lines": ('"year,catch,effort"', '"{y},{c},{e}"'),
    "declared separator": ("sep=;\nyear;catch;effort", "{y};{c};{e}"),
    "trailing separators": ("year,catch,effort,", "{y},{c},{e},"),
    "R row names": ('"","Year","Catch","Effort"', '"{n}",{y},{c},{e}'),
    "R write.table": ('"Year" "Catch" "Effort"', '"{n}" {y} {c} {e}'),
    "years as row names": (",catch,effort", "{y},{c},{e}"),
    "units row": ("Year,Catch,Effort\n,t,days", "{y},{c},{e}"),
    "headings": (",Fishery,\nYear,Catch,Effort", "{y},{c},{e}"),
    "metadata": ("Stock,hake\nYear,2020\n\nyear,catch,effort", "{y},{c},{e}"),
    "footnotes": ("Year,Catch¹,Effort*", "{y}*,{c}²,{e} (a)"),
    "dates": ("date,catch,effort", "{y}-12-31,{c},{e}"),
    "text columns": ("year,vessel,catch,effort,remarks", "{y},Ana,{c},{e},fine"),
    "empty cpue": ("year,catch,effort,CPUE (kg/day)", "{y},{c},{e},"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(table, read, notes, layout):
    stock = read(table.text(*LAYOUTS[layout]))
    table.check(stock)
    assert "The catch is the column" in notes(stock)


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8-sig", "utf-16", "utf-16-be", "mac_roman"])
@pytest.mark.parametrize(
    "header", ["Año;Desembarque (t);Esfuerzo", "Anho;Captura;Días", "AÑO;Capturas;Embarcaciones"]
)
def test_spanish_with_decimal_commas(table, read, encoding, header):
    text = table.text(header, "{y};{c};{e}").replace(".", ",").replace("\n", "\r\n")
    table.check(read(text.encode(encoding)))


@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman", "utf-16-le"])
@pytest.mark.parametrize("header", ["Ano;Produção (t);Esforço", "Année;Débarquements;Marées"])
def test_other_accents(table, read, encoding, header):
    table.check(read(table.text(header, "{y};{c};{e}").encode(encoding)))


def test_titles_and_totals_are_listed(table, read, notes, tmp_path):
    text = table.text("Table 3. Landings,,\n,,\nYEAR, Catch (tonnes) ,Effort (days)")
    stock = read(text.replace("2007,", ",,\n2007,") + 'Total,2550.75,459\n"Source: invented",,\n')
    table.check(stock)
    assert stock.settings.unit == "tonnes"
    for line in ('row 1: "Table 3', 'row 17: "Total', 'row 18: "Source'):
        assert line in for_terminal(stock) and line.partition(":")[0] in notes(stock)
    assert str(tmp_path) not in notes(stock)


def test_rows_and_columns_in_any_order(table, read):
    header, *rows = table.text("effort,year,catch", "{e},{y},{c}").splitlines()
    table.check(read("\r".join([header, *rows[1::2], *reversed(rows[::2])])))


@pytest.mark.parametrize("separator", [",", "  "])
def test_years_across(table, read, notes, separator):
    series = {"Year": table.years, "Catch": table.catch, "Effort": table.effort}
    lines = [separator.join(map(str, [title, *values])) for title, values in series.items()]
    stock = read("\n".join(lines))
    table.check(stock)
    assert "across" in notes(stock)


def test_seasons_go_under_their_first_year(table, read, notes):
    rows = [f"{y}/{(y + 1) % 100:02},{c},{e}" for y, c, e in table.rows()]
    stock = read("\n".join(["Season,Landings,Effort", *rows]))
    table.check(stock)
    assert "2001/02 is 2001" in notes(stock)


def test_a_blank_among_spaces_is_placed_by_alignment(table, read, refusal):
    header, row = "year   catch  cpue  survey", "{y} {c:7} {e:5} {s:7}"
    stock = read(table.text(header, row, y2003="2003     220           4.5"))
    assert [index.seen[2] for index in stock.indices] == [False, True]
    assert "row 4" in refusal(table.text("year catch effort", "{y} {c} {e}", y2003="2003 26"))


def test_units_among_spaces_stay_under_their_headers(table, read):
    stock = read(table.text("Year   Catch  Effort\n         (t)  (days)", "{y} {c:7} {e:7}"))
    table.check(stock)
    assert stock.settings.unit == "t"


@pytest.mark.parametrize("title", ["High seas CPUE", "CPUE SE Atlantic", "Biomass (age 3+)"])
def test_an_index_is_known_despite_other_words(table, read, title):
    assert read(table.text(f"year,catch,{title}")).indices[0].name == title


def test_headings_span_their_columns(table, read):
    header = ",,Spring survey,,Autumn survey,\nYear,Catch,Index,CV,Index,CV"
    stock = read(table.text(header, "{y},{c},{s},0.1,{e},0.3"))
    found = {index.name: index.se[0] for index in stock.indices}
    assert found == {"Spring survey Index": 0.1, "Autumn survey Index": 0.3}


@pytest.mark.parametrize(
    ("separator", "first", "others", "expected"),
    [
        (";", "1.234,5", "1.100", 1100),
        (",", '"1,234.5"', '"1,100"', 1100),
        (",", "950", '"1,100"', 1100),
        (";", "1 234,5", "1\u00a0100", 1100),
        (";", "0,5", "1,100", 1.1),
        (",", "1.234", "1.100", 1.1),
    ],
)
def test_marks_that_the_file_settles(table, read, separator, first, others, expected):
    header, row = separator.join(["year", "catch", "effort"]), ["{y}", others, "{e}"]
    text = table.text(header, separator.join(row), y2001=separator.join(["2001", first, "10"]))
    assert read(text).catch[1] == expected


@pytest.mark.parametrize(
    ("header", "row", "point", "comma"),
    [
        ("year;catch;effort", "{y};1,234;{e}", 1234, 1.234),
        ("year,catch,effort", '{y},"1,234",{e}', 1234, 1.234),
        ("año\tcaptura\tesfuerzo", "{y}\t1.234\t{e}", 1.234, 1234),
    ],
)
def test_an_ambiguous_mark_needs_the_setting(table, read, refusal, header, row, point, comma):
    text = table.text(header, row)
    error = refusal(text)
    assert "row 2" in error and 'decimal = "." under [table]' in error and "t.toml" in error
    assert read(text, '[table]\ndecimal = "."').catch[0] == point
    assert read(text, '[table]\ndecimal = ","').catch[0] == comma


def test_dataframes(table):
    frame = pd.DataFrame(table.rows(), columns=["year", "catch", "effort"])
    by_year = frame.set_index("year")
    dated = by_year.set_axis(pd.to_datetime([f"{year}-01-01" for year in table.years]))
    for each in (frame, frame[::-1], by_year, by_year.rename_axis(None), by_year.T, dated):
        table.check(read_stock(each))
    frame = frame.convert_dtypes()
    frame.loc[3, "effort"] = pd.NA
    assert not read_stock(frame).indices[0].seen[3]


def test_limits(table, save, read, refusal):
    def years(count):
        return "year,catch,cpue\n" + "".join(f"{2001 + n},5,1.5\n" for n in range(count))

    def indices(count):
        titles = ",".join(f"index {n}" for n in range(count))
        noisy = np.random.default_rng(0).lognormal(0, 0.2, (12, count)).round(3)
        rows = (f"{2001 + at},5," + ",".join(map(str, row)) for at, row in enumerate(noisy))
        return "\n".join([f"year,catch,{titles}", *rows])

    assert len(read(years(limits.YEARS)).years) == limits.YEARS
    assert "limit of 1,000 years" in refusal(years(limits.YEARS + 1))
    assert len(read(indices(limits.INDICES)).indices) == limits.INDICES
    assert "limit of 100" in refusal(indices(limits.INDICES + 1))
    assert "1,000,000 rows" in refusal("year,catch,cpue\n" + "1,1,1\n" * 2_000_001)
    assert "2,000 columns" in refusal("1 " * limits.LINE_LETTERS)
    with (path := save("")).open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="50 MB"):
        read_stock(path)


def test_reference_files(shared):
    files = shared / "cases" / "files"
    clean = tidy_csv(read_stock(files / "clean.csv"))
    assert {tidy_csv(read_stock(path)) for path in (files / "same").iterdir()} == {clean}
    assert read_stock(files / "refused/no-index.csv").indices == ()
    for path in set((files / "refused").iterdir()) - {files / "refused/no-index.csv"}:
        with pytest.raises(InputError, match=path.name):
            read_stock(path)
