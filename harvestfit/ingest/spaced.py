"""Text whose columns are set off by spaces, where only alignment shows which value is missing."""

import re
from collections.abc import Iterator
from pathlib import Path

from harvestfit.errors import Place
from harvestfit.ingest import cells, times
from harvestfit.ingest.asking import fault
from harvestfit.ingest.grid import GridRow

_SAMPLE_LINES = 300
_WORD = re.compile(r'"[^"]*"|\S+(?: [(\[][^()\[\]]*[)\]])?')
_PHRASE = re.compile(r"\S+(?: \S+)*")
_Tokens = list[re.Match[str]]


def spaced_rows(text: str, path: Path) -> Iterator[GridRow]:
    """Yield each line's cells. A row with a blank is placed by how it lines up with the header."""
    text = re.sub(r"(?m)^#(?= *[A-Za-z])", " ", text).replace("\t", " \t")
    lines = text.expandtabs().split("\n")
    is_data = [_is_data(line) for line in lines[:_SAMPLE_LINES]]
    # The table begins with the first run of data: a lone line of numbers belongs to a title.
    runs = (at for n in (3, 1) for at in range(len(is_data)) if is_data[at : at + n] == [True] * n)
    start = next(runs, 0)
    sample = lines[start:_SAMPLE_LINES]
    width = max((len(_values(line)) for line in sample if _is_data(line)), default=0)
    above = [_titles(line, width) for line in lines[:start]]
    header, header_at = _values(lines[start]), start
    if sum(cells.year(token[0]) is not None for token in header) < max(width - 1, 5):
        titled = (at for at in range(start) if len(above[at]) >= width and not is_data[at])
        header_at = max(titled, default=start)
        header = above[header_at] if header_at < start else header
    ruler = header if any("  " in line.strip() for line in sample) else []
    for at, line in enumerate(lines):
        tokens = above[at] if at < start else _values(line)
        if at > header_at and len(tokens) < len(header):
            if (at < start or _is_data(line)) and (placed := _lined_up(tokens, ruler)):
                yield GridRow(at + 1, placed)
                continue
            if _is_data(line):
                raise fault(Place(str(path), row=at + 1), "row.short")
            tokens = list(re.finditer(r"\S.*", line)) if at < start else tokens
        yield GridRow(at + 1, [cells.clean(token[0].strip('"')) for token in tokens])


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


def _titles(line: str, width: int) -> _Tokens:
    phrases = list(_PHRASE.finditer(line))
    return phrases if len(phrases) >= max(width, 2) else list(_WORD.finditer(line))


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
