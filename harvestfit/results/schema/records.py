"""The summary's account of each index that was standardised from records."""

from typing import Literal

from harvestfit.results.schema.fits import Estimates
from harvestfit.results.schema.parts import Part, StoredMessage


class RecordYear(Part):
    year: int
    index: float
    """The standardised catch rate, with a mean of 1 over the years of its `part`."""
    se: float | None
    """The index's standard error on the log scale. A year with no catch has none."""
    nominal: float
    """The mean of the records' catch rates, scaled in the same way."""
    records: int
    part: int
    """From 1. Years are in different parts if no record lets them be compared."""
    residuals: list[float] | None
    """The 5, 25, 50, 75 and 95% points of the scaled deviance residuals of records with a catch."""


class RecordTerm(Part):
    name: str
    role: Literal["vessel", "area", "factor", "smooth", "area_trends"]
    levels: int
    """How many categories it has, or knots."""
    index: list[float]
    """For each year, the index from this term and those before it."""
    influence: list[float | None]
    """For each year, the factor by which this term raised the rate of records with a catch."""
    influence_trend: float
    """The yearly gain in that factor: 0.01 is 1% a year."""


class RecordsSummary(Part):
    """How one set of records became an index. It names no vessel."""

    family: Literal["delta-lognormal", "lognormal", "delta-gamma", "tweedie"]
    power: float | None
    """Tweedie's power, as estimated."""
    rows: int
    """How many records were read."""
    dropped: dict[str, int]
    """How many records were left out, by cause."""
    flagged: dict[str, int]
    """How many doubtful records were kept, by kind."""
    years: list[RecordYear]
    terms: list[RecordTerm]
    """In the order in which they were added to the year."""
    trend_se: list[float]
    """For each part, the standard error of its log trend a year, beyond what `se` implies."""
    coverage: dict[str, list[int | None]]
    """The records of each area in each year: null where under three vessels fished."""
    area_trends_p: float | None
    """The p-value of the test that all areas share one trend."""
    filled: int
    """With `area_trends`, the years of an area that were not fished, and were filled."""
    notes: list[str]
    notes_messages: list[StoredMessage]
    nominal_estimates: Estimates | None = None
    """The stock's estimates with nominal catch rates in place of this index."""
