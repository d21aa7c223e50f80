"""Excel workbooks."""

import zipfile

import openpyxl
import pytest

from harvestfit.errors import InputError
from harvestfit.ingest import limits, read_stock

HEADER = ["Year", "Catch", "Effort"]


@pytest.fixture
def workbook(tmp_path):
    def write(merge=(), **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        for cells in merge:
            sheet.merge_cells(cells)
        book.save(tmp_path / "t.xlsx")
        return tmp_path / "t.xlsx"

    return write


def test_the_one_sheet_with_a_table_is_found(table, workbook, notes):
    rows = [["Hake"], [], *([None, *row] for row in [HEADER, *table.rows()])]
    stock = read_stock(
        workbook(About=[["Invented"]], Data=[*rows, [None, "Total", "=SUM(C4:C15)"]])
    )
    table.check(stock)
    assert "Sheets not used: About" in notes(stock)


def test_several_tables_need_the_setting(table, workbook):
    doubled = [[year, 2 * catch, effort] for year, catch, effort in table.rows()]
    path = workbook(North=[HEADER, *doubled], South=[HEADER, *table.rows()])
    with pytest.raises(InputError, match='sheet = "North"'):
        read_stock(path)
    table.check(read_stock(path, {"table": {"sheet": "south"}}))
    with pytest.raises(InputError, match='mean "South"'):
        read_stock(path, {"table": {"sheet": "Sout"}})


def test_sheets_of_catch_and_index_are_joined_but_prices_are_not(table, workbook):
    catch = [["Year", "Catch"], *zip(table.years, table.catch, strict=True)]
    other = [["Year", "Japan"], *zip(table.years, table.survey, strict=True)]
    assert tuple(read_stock(workbook(Catch=catch, CPUE=other)).indices[0].values) == table.survey
    with pytest.raises(InputError, match="does not say what the numbers"):
        read_stock(workbook(Catch=catch, Prices=other))


def test_merged_headings(table, workbook):
    header = [["Year", "Catch", "CPUE", None], [None, "t", "Japan", "Korea"]]
    rows = [[*row, 1.5] for row in table.rows()]
    stock = read_stock(workbook(["A1:A2", "C1:D1"], Data=header + rows))
    assert [index.name for index in stock.indices] == ["CPUE Japan", "CPUE Korea"]
    assert stock.settings.unit == "t"


def test_a_formula_with_no_value_is_not_taken_as_missing(table, workbook):
    rows = table.rows()
    rows[3][2] = "=C4+15"
    with pytest.raises(InputError, match=r"row 5.*no saved value"):
        read_stock(workbook(Data=[HEADER, *rows]))


def test_a_workbook_that_unpacks_huge(table, workbook):
    path = workbook(Data=[HEADER, *table.rows()])
    with (
        zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/sharedStrings2.xml", "w") as member,
    ):
        for _ in range(limits.UNPACKED_BYTES // limits.MEGABYTE):
            member.write(bytes(limits.MEGABYTE))
    with pytest.raises(InputError, match="unpacks to"):
        read_stock(path)


@pytest.mark.parametrize(
    ("name", "content"), [("t.xls", b"\xd0\xcf\x11\xe0"), ("t.ods", b"PK"), ("t.xlsx", b"PK\3\4x")]
)
def test_other_workbooks_are_refused_with_the_way_out(save, name, content):
    with pytest.raises(InputError, match="save it as xlsx or CSV"):
        read_stock(save(content, name))
