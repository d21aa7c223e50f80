"""Text files: from their text to a grid, by the separator that they use."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from harvestfit.errors import Choice, Place, printable
from harvestfit.ingest import cells, limits, times
from harvestfit.ingest.asking import doubt, fault, offer
from harvestfit.ingest.config import Config
from harvestfit.ingest.disk import guess_encoding
from harvestfit.ingest.grid import CellGrid, GridRow, column_letters, gather, too_large
from harvestfit.ingest.spaced import spaced_rows
from harvestfit.text import message

_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_SAMPLE_LINES = 300
_SPACED_NUMBERS = re.compile(r"(?m)^ *[\d.]+( +[\d.]+)+ *$|\d  +\d")


@dataclass(frozen=True)
class TextFile:
    """A file's text, with plain line ends."""

    path: Path
    encoding: str
    text: str

    def holding(self, rows: Iterable[GridRow], separator: str) -> CellGrid:
        place, name = Place(str(self.path)), printable(self.path.name)
        how = message(f"reading.separator.{_SEPARATORS[separator]}")
        note = message("reading.text", file=name, encoding=self.encoding, separator=how)
        return CellGrid(place, name, gather(rows, place), (note,), (self.path.stem,), separator)


def decoded(path: Path, content: bytes, config: Config) -> TextFile:
    encoding = config.settings.table.encoding or guess_encoding(content)
    try:
        text = content.decode(encoding).lstrip("\ufeff")
    except UnicodeError:
        named = {"table": {"encoding": "windows-1252"}}
        raise config.ask(
            doubt("encoding.ask", encoding=encoding),
            Place(str(path)),
            offer("encoding.save"),
            Choice(doubt("encoding.name"), named, typed=("table", "encoding")),
        ) from None
    if len(re.findall("[\x00-\x08]", text[:2000])) > 10:
        raise fault(Place(str(path)), "file.binary")
    shown = encoding.upper() if encoding.islower() else encoding
    return TextFile(path, shown, text.replace("\r\n", "\n").replace("\r", "\n"))


def text_grid(file: TextFile) -> CellGrid:
    text = file.text
    sample = [line[:20_000] for line in islice(io.StringIO(text), _SAMPLE_LINES) if line.strip()]
    if all(re.fullmatch(r'"[^"]*"\s*', line) for line in sample):
        # A spreadsheet held each whole line in one cell, and so put it in quotes.
        text, sample = re.sub(r'(?m)^"([^"\n]*)"$', r"\1", text), [s.strip('"\n') for s in sample]
    if declared := re.match(r'"?sep=([\t;,|])"?\n', text):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _separator(sample)
    _check_size(text, separator, file.path)
    if separator == " ":
        return file.holding(spaced_rows(text, file.path), separator)
    return file.holding(_separated(text, separator, file.path), separator)


def _separator(lines: list[str]) -> str:
    """Return the first separator that frees nearly the most years, or else numbers.

    ``csv.Sniffer`` is of no use here: a title above the header, or a decimal comma, misleads it.
    """
    pieces = {
        mark: [p.strip('" \n') for line in lines if mark in line for p in line.split(mark)[:50]]
        for mark in _SEPARATORS
    }
    for counts in (lambda piece: len(piece) != 5 and times.year_of(piece), cells.is_number):
        freed = {mark: sum(bool(counts(piece)) for piece in pieces[mark]) for mark in pieces}
        if (most := max(freed.values())) >= 3:
            best = next(mark for mark in freed if freed[mark] > most / 2)
            return " " if best == "\t" and any(map(_SPACED_NUMBERS.search, lines)) else best
    return max(list(_SEPARATORS)[:-1], key="".join(lines).count)


def _check_size(text: str, separator: str, path: Path) -> None:
    """Refuse too many lines, or a huge cell or line, before any of it is split."""
    if text.count("\n") > 2 * limits.ROWS:
        raise too_large(Place(str(path)))
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > limits.CELL_LETTERS:
            lengths = list(map(len, line.split(separator, 2 * limits.COLUMNS)[: limits.COLUMNS]))
            if max(lengths) > limits.CELL_LETTERS:
                letter = column_letters(lengths.index(max(lengths)) + 1)
                place = Place(str(path), row=number, letter=letter)
                raise fault(place, "file.long_cell", limit=limits.CELL_LETTERS)
            if len(line) > limits.LINE_LETTERS:
                raise too_large(Place(str(path), row=number))


def _separated(text: str, separator: str, path: Path) -> Iterator[GridRow]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    swallowed = re.compile(rf"\n[12]\d\d\d{re.escape(separator)}")
    line = 1
    try:
        for record in reader:
            if reader.line_num > line and any(map(swallowed.search, record)):
                raise csv.Error
            yield GridRow(line, list(map(cells.clean, record)))
            line = reader.line_num + 1
    except csv.Error:
        raise fault(Place(str(path), row=line), "file.open_quote") from None
