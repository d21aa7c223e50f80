"""The types of ``summary.json`` and ``provenance.json``.

A new key needs a default, so that earlier results still load. scripts/write_reference.py then
rewrites the manual's reference pages.
"""

from typing import Any, Literal

from pydantic import Field

from harvestfit.results.schema.fits import FitKeys
from harvestfit.results.schema.parts import Part, Quantiles
from harvestfit.results.schema.records import RecordsSummary
from harvestfit.results.schema.risk import RiskKeys
from harvestfit.results.schema.scenarios import ScenarioRow
from harvestfit.results.schema.suspects import SuspectRow
from harvestfit.results.schema.verdict import VerdictSummary
from harvestfit.results.schema.wildlife import WildlifeSummary

__all__ = ["FORMAT", "Part", "Provenance", "Quantiles", "Summary"]

FORMAT = 1
"""The version of ``summary.json`` and ``posterior.nc``. Adding a key does not change it."""


class Summary(RiskKeys, FitKeys):
    """Every result of one stock's assessment."""

    format: int
    """The [format](outputs.md) of this file."""
    stock: str
    """The stock's name."""
    years: tuple[int, int]
    """The first and the last year."""
    unit: str | None
    """The unit of catch and biomass."""
    language: Literal["en", "es"]
    """The language of its sentences."""
    seed: int
    """The seed of its random numbers."""
    verdict: VerdictSummary
    scenarios: tuple[ScenarioRow, ...] = ()
    """With scenarios, every other result is their pool's."""
    records: dict[str, RecordsSummary] = Field(default_factory=dict)
    """For each set of records, by name, how its index was standardised."""
    suspects: tuple[SuspectRow, ...] = ()
    """The values in doubt, which `[table] confirmed` settles."""
    wildlife: WildlifeSummary | None = None
    """Null unless the preset is `"wildlife"`."""


class RunTimes(Part):
    finished: str
    cpu_seconds: dict[str, float]


class Provenance(Part):
    """What is needed to repeat a run."""

    inputs: dict[str, str]
    settings: dict[str, Any]
    seed: int
    code: str | None = None
    commit: str | None = None
    machine: str | None = None
    versions: dict[str, str]
    times: RunTimes
