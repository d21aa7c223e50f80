"""The summary's rows on values that are in doubt."""

from typing import Literal

from harvestfit.results.schema.parts import Part, StoredMessage


class SuspectRow(Part):
    """A value in doubt, and the catch that is given with it and without it."""

    series: str
    """`catch`, or the name of an index."""
    year: int
    """The year of the value."""
    value: float
    """The value in the table."""
    expected: float
    """What the neighbouring years and the other indices suggest. It replaces a catch that is
    not `used`; an index value is left out instead."""
    kind: Literal["high", "low", "part_year", "zero"]
    """Far above or below `expected`; a last catch that may be part of a year; or a zero that
    closes an index, which "with" takes as a real low."""
    catch_with: float
    """The advice, or else the stopgap, if the value is true."""
    catch_without: float
    """The same without the value."""
    matters: bool
    """Whether the two differ by over 20%. If so, the results are those with the lower catch."""
    used: bool
    """Whether the results take the value as true."""
    decisive: bool
    """Whether the verdict names it, and so is not `fit`: it `matters`, or it is the last catch,
    which sets F/Fmsy."""
    reason: str
    """All of this in a sentence or two, with the year, the value and both catches."""
    reason_message: StoredMessage
    """That text in no language."""
