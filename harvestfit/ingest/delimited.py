"""Text files: the encoding, the separator, and columns that are set off by spaces."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from harvestfit.errors import InputError, printable
from harvestfit.ingest import cells, limits, times
from harvestfit.ingest.config import Config
from harvestfit.ingest.disk import guess_encoding
from harvestfit.ingest.grid import CellGrid, GridRow, gather, too_large
from harvestfit.text import message

_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_SAMPLE_LINES = 300
_WORD = re.compile(r'"[^"]*"|\S+(?: [(\[][^()\[\]]*[)\]])?')
_PHRASE = re.compile(r"\S+(?: \S+)*")
_Tokens = list[re.Match[str]]


@dataclass(frozen=True)
class TextFile:
    """A file's text, with plain line ends."""

    path: Path
    encoding: str
    text: str

    def holding(self, rows: Iterable[GridRow], separator: str) -> CellGrid:
        path, name = self.path, printable(self.path.name)
        how = message(f"reading.separator.{_SEPARATORS[separator]}")
        note = message("reading.text", file=name, encoding=self.encoding, separator=how)
        return CellGrid(str(path), name, gather(rows, str(path)), (note,), (path.stem,), separator)


def decoded(path: Path, content: bytes, config: Config) -> TextFile:
    encoding = config.settings.table.encoding or guess_encoding(content)
    try:
        text = content.decode(encoding).lstrip("\ufeff")
    except UnicodeError:
        fix = config.advise("table", encoding="windows-1252")
        raise InputError(
            f"{path}: the file is not {encoding} text. Save it as UTF-8, or name its encoding: "
            f"for instance, {fix}."
        ) from None
    if len(re.findall("[\x00-\x08]", text[:2000])) > 10:
        raise InputError(f"{path}: this is not a text file. Save the table as CSV or xlsx.")
    text = re.sub(r"\r\n?", "\n", text)
    if text.count("\n") > 2 * limits.ROWS or max(map(len, text.split("\n"))) > limits.LINE_LETTERS:
        raise too_large(str(path))
    return TextFile(path, encoding, text)


def text_grid(file: TextFile) -> CellGrid:
    text, path = _unwrapped(file.text), file.path
    if declared := re.match(r'"?sep=([\t;,|])"?\n', text):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _separator(text)
    rows = _spaced(text, path) if separator == " " else _separated(text, separator, path)
    return file.holding(rows, separator)


def _unwrapped(text: str) -> str:
    """Undo the quotes of a spreadsheet that held each whole line in a single cell."""
    lines = [line for line in islice(io.StringIO(text), _SAMPLE_LINES) if line.strip()]
    if all(re.fullmatch(r'"[^"]*"\s*', line) for line in lines):
        return re.sub(r'(?m)^"([^"\n]*)"$', r"\1", text)
    return text


def _separator(text: str) -> str:
    """Split by each separator, and take the first that gives nearly the most years or numbers."""
    lines = [line[:20_000] for line in islice(io.StringIO(text), _SAMPLE_LINES)]
    pieces = {
        separator: [
            cells.clean(piece).strip('"')
            for line in lines
            if separator in line.strip()
            for piece in line.split(separator)[:50]
        ]
        for separator in _SEPARATORS
    }
    for counts in (lambda piece: len(piece) != 5 and times.year_of(piece), cells.is_number):
        freed = {mark: sum(bool(counts(piece)) for piece in pieces[mark]) for mark in pieces}
        if (most := max(freed.values())) >= 3:
            return next(mark for mark in freed if freed[mark] > most / 2)
    return max(list(_SEPARATORS)[:-1], key=text[:20_000].count)


def _separated(text: str, separator: str, path: Path) -> Iterator[GridRow]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    swallowed = re.compile(rf"\n[12]\d\d\d{re.escape(separator)}")
    line = 1
    try:
        for record in reader:
            if reader.line_num > line and any(map(swallowed.search, record)):
                raise csv.Error("it swallows the rows below")
            yield GridRow(line, [cells.clean(cell) for cell in record])
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{path}, row {line}: a cell does not end ({error}). Close or remove its quote mark."
        ) from None


def _is_value(token: re.Match[str]) -> bool:
    text = token[0].strip('"')
    return cells.is_number(text) or cells.is_missing(text) or times.year_of(text) is not None


def _is_data(line: str) -> bool:
    values = [_is_value(word) for word in _WORD.finditer(line)]
    return any(values[:2]) and 2 * sum(values) > len(values) and re.search(r"\d", line) is not None


def _values(line: str) -> _Tokens:
    """Split a row at wide gaps if that leaves only values, which keeps ``1 234`` whole."""
    phrases = list(_PHRASE.finditer(line))
    whole = len(phrases) > 1 and all(map(_is_value, phrases))
    return phrases if whole else list(_WORD.finditer(line))


def _spaced(text: str, path: Path) -> Iterator[GridRow]:
    """Split at spaces. A row with a blank in it is placed by how it lines up with the header."""
    lines = [re.sub(r"^#(?= *[A-Za-z])", " ", line.expandtabs()) for line in text.split("\n")]
    sample = lines[:_SAMPLE_LINES]
    start = next((at for at, line in enumerate(sample) if _is_data(line)), 0)
    width = max((len(_values(line)) for line in sample if _is_data(line)), default=0)
    aligned = any("  " in line.strip() for line in sample[start:])
    above = [_titles(line, width) for line in lines[:start]]
    header, header_at = _values(lines[start]), start
    years_across = sum(cells.year(token[0]) is not None for token in header) >= max(width - 1, 5)
    if not years_across:
        header_at = max((at for at in range(start) if len(above[at]) >= width), default=start)
        header = above[header_at] if header_at < start else header
    ruler = header if aligned else []
    for at, line in enumerate(lines):
        tokens = above[at] if at < start else _values(line)
        if at <= header_at or len(tokens) >= len(header):
            yield _row(at + 1, tokens)
        elif (at < start or _is_data(line)) and (placed := _lined_up(tokens, ruler)):
            yield GridRow(at + 1, placed)
        elif _is_data(line):
            raise InputError(
                f"{path}, row {at + 1}: there are fewer values than headers, and spaces do not "
                "show which is missing. Write NA for each missing value, and each header as one "
                "word, or save the table as CSV."
            )
        else:
            yield GridRow(at + 1, [cells.clean(line)]) if at < start else _row(at + 1, tokens)


def _titles(line: str, width: int) -> _Tokens:
    phrases = list(_PHRASE.finditer(line))
    return phrases if len(phrases) >= max(width, 2) else list(_WORD.finditer(line))


def _row(number: int, tokens: _Tokens) -> GridRow:
    return GridRow(number, [cells.clean(token[0].strip('"')) for token in tokens])


def _lined_up(tokens: _Tokens, header: _Tokens) -> list[cells.Cell] | None:
    """Put each token in the column of the one title above it, if there is just one."""
    placed: list[cells.Cell] = [""] * len(header)
    for token in tokens:
        under = [
            at
            for at, title in enumerate(header)
            if title.start() < token.end() and token.start() < title.end()
        ]
        if len(under) != 1 or placed[under[0]]:
            return None
        placed[under[0]] = cells.clean(token[0])
    return placed
