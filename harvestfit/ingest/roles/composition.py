"""Numbers at length or at age, a column for each class, which a biomass model has no use for."""

import re
from itertools import pairwise

from harvestfit.ingest import headers, words
from harvestfit.ingest.columns import Column
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.roles.candidate import Candidate, Findings, Known, Role
from harvestfit.text import message

_CLASS = re.compile(r"(\D*?)(\d+(?:[.,]\d+)?)(?: ?[-–] ?[\d.,]+)?(\D*)")
_FEWEST_NAMED, _FEWEST_BARE = 3, 6


def candidates(known: Known) -> Findings:
    groups: dict[tuple[object, str], dict[Column, float]] = {}
    for column in known.open(Kind.UNKNOWN, Kind.OTHER, Kind.INDEX):
        if match := _CLASS.fullmatch(column.header):
            around = headers.fold(f"{match[1]} {match[3]}").removesuffix("plus").strip()
            groups.setdefault((column.table, around), {})[column] = float(
                match[2].replace(",", ".")
            )
    for (_, around), sizes in groups.items():
        if _are_classes(around, list(sizes.values())):
            first, *_, last = (column.title for column in sizes)
            note = message("reading.composition", first=first, last=last)
            yield from (Candidate(column, Role.SKIPPED, note) for column in sizes)


def _are_classes(around: str, sizes: list[float]) -> bool:
    """Say whether headers, as the words ``around`` their numbers, are lengths or ages."""
    steps = {round(b - a, 6) for a, b in pairwise(sizes)}
    if len(sizes) < _FEWEST_NAMED or min(steps) <= 0 or headers.says(around, words.CATCH):
        return False
    if headers.says(around, words.CLASS):  # As in "age 3", and in "survey at age 3" too.
        return True
    # Bare numbers that count from 1 may as well be fleets, areas or months.
    is_bare = around in ("", "x", "l") and (sizes[0] > 1 or around == "l")
    return is_bare and len(sizes) >= _FEWEST_BARE and len(steps) <= 2
