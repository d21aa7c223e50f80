"""ASPIC's input files, of versions 5 and 7: lines of options, and then each series in turn."""

import re
from dataclasses import replace
from typing import Any

from harvestfit.ingest import cells
from harvestfit.ingest.cells import text_of
from harvestfit.ingest.columns import Column, read_numbers, rows_by_time
from harvestfit.ingest.delimited import TextFile
from harvestfit.ingest.formats.carrying import fault, record_with, said
from harvestfit.ingest.grid import GridRow
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.layout import YearTable
from harvestfit.ingest.record import Readers, Record
from harvestfit.ingest.sources import Source
from harvestfit.text import Message, message

_START = re.compile(r"""(\s*#.*\n)*\s*["']?(ASPIC-V7|FIT|BOT|IRF)\b""", re.IGNORECASE)
_CODE = re.compile("CC|CE|[BI][012]")
_CODE_LINE = re.compile(r"""(?mi)^[ \t]*["']?(CC|CE|[BI][012])["']?[ \t]*(#.*)?$""")
_TOKEN = re.compile(r""""([^"]*)"|'([^']*)'|(#.*)|([^\s,]+)""")
_TIMINGS = {"0": 0.0, "1": 0.5, "2": 1.0, "C": 0.5}
"""The second letter of a series' code says when it is taken: CPUE is the year's average."""
_COUNT_PLACES = {5: ((21, 0), (11, 0)), 7: ((4, 0), (4, 1))}
"""The line and the word that give the number of years, and of series, in each version."""


def _file(source: Source) -> TextFile | None:
    texts = (file for file in source.files.values() if isinstance(file, TextFile))
    return next(
        (f for f in texts if _START.match(f.text[:5000]) and _CODE_LINE.search(f.text)), None
    )


def recognises(source: Source) -> bool:
    return _file(source) is not None


def stocks(source: Source) -> Readers:
    source.check_alone(said("aspic.file"))
    return {"": lambda: _read(source)}


def _cells(line: str) -> list[cells.Cell]:
    tokens = (double or single or bare for double, single, _, bare in _TOKEN.findall(line))
    return [re.sub(r"^([-+.\d]+)[dD](?=[-+]?\d+$)", r"\1e", cells.clean(t)) for t in tokens if t]


def _read(source: Source) -> Record:
    file = _file(source)
    assert file is not None
    numbered = enumerate(file.text.split("\n"), 1)
    grid = file.holding((GridRow(number, _cells(line)) for number, line in numbered), " ")
    rows, notes = grid.rows, [*grid.notes, message("reading.aspic.read")]
    codes = [
        at for at, row in enumerate(rows) if len(row.cells) == 1 and _CODE.fullmatch(_word(row))
    ]
    version = 7 if _word(rows[0]) == "ASPIC-V7" else 5
    options = rows[: codes[0] - 1] if codes else []
    years, count = (
        cells.ordinal(options[line].at(word)) if line < len(options) else None
        for line, word in _COUNT_PLACES[version]
    )
    if not years or count != len(codes):
        raise fault(grid.place, "aspic.options", count=len(codes), version=version)
    model = [text_of(cell).upper() for cell in options[2 if version == 5 else 3].cells]
    carried: dict[str, Any] = {"model": {"growth": "fox"}} if model[0] == "FOX" else {}
    if model[0] not in ("FOX", "LOGISTIC"):
        notes.append(message("reading.aspic.shape", model=model[0]))
    columns: list[Column] = []
    names = [" ".join(map(text_of, rows[at - 1].cells)) for at in codes]
    for number, at in enumerate(codes):
        name = names[number] if names.count(names[number]) == 1 else f"series {number + 1}"
        lines = (row for row in rows[at + 1 : at + 1 + years] if len(row.cells) > 1)
        dated = [(year, row) for row in lines if (year := cells.ordinal(row.cells[0])) is not None]
        if len(dated) < years:
            raise fault(grid.place_of(rows[at]), "aspic.short", years=years)
        table = YearTable(grid, [], 0, dated, ())
        has_cvs = bool({"MLE", "MAP"} & set(model))
        series = _series(table, _word(rows[at]), name * (count > 1), has_cvs, source, notes)
        if _word(rows[at]).startswith("B"):
            carried.setdefault("index", {})[series[0].title] = {"absolute": True}
        columns += series
    if len(catches := [column.title for column in columns if column.kind is Kind.CATCH]) > 1:
        carried["columns"] = {"catch": catches}
    for ignored in source.config.settings.columns.ignore:
        carried.get("index", {}).pop(ignored, None)
    return record_with(carried, columns, source.config, notes)


def _word(row: GridRow) -> str:
    return text_of(row.cells[0]).upper()


def _series(
    table: YearTable, code: str, name: str, has_cvs: bool, source: Source, notes: list[Message]
) -> list[Column]:
    """Return the columns of one series. ``name`` is empty if it is the only one."""
    rows = rows_by_time(table, table.rows)

    def column(title: str, kind: Kind, at: int) -> Column:
        read = Column(table, title.strip(), kind, at, rows)
        values = read_numbers(read, source.config, [])
        return replace(read, computed={year: v for year, v in values.items() if v >= 0})

    if code == "CE":
        columns = [column(f"effort {name}", Kind.EFFORT, 1)]
    else:
        index = column(name or "cpue", Kind.INDEX, 1)
        columns = [replace(index, name=index.title, timing=_TIMINGS[code[1]])]
    if code.startswith("C"):
        columns.append(column(f"catch {name}", Kind.CATCH, 2))
    extra = column(f"{columns[0].title}_se", Kind.ERROR, len(columns) + 1)
    if extra.filled and has_cvs and code != "CE":
        columns.append(replace(extra, error_of=columns[0].title))
    elif extra.filled:
        notes.append(message("reading.aspic.weights", title=columns[0].title))
    return columns
