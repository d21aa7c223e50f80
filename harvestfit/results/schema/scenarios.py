"""The summary's rows on scenarios."""

from typing import Any, Literal

from harvestfit.results.schema.fits import Estimates
from harvestfit.results.schema.parts import Part, StoredMessage
from harvestfit.results.schema.risk import Status


class ScenarioRow(Part):
    name: str
    weight: float
    """Its share of the pool."""
    verdict: Literal["fit", "caution", "unfit", "failed"]
    reasons: list[str]
    reasons_messages: list[StoredMessage]
    cause: str | None
    """Why it failed."""
    settings: dict[str, Any]
    levels: dict[str, str]
    checks: dict[str, str]
    estimates: Estimates | None
    status: Status | None
    B_Bmsy: list[float | None]
    """Its median for each year, as is `F_Fmsy`."""
    F_Fmsy: list[float | None]
    rho: float | None = None
    """Mohn's rho of B/Bmsy."""
    peels: tuple[dict[str, Any], ...] = ()
    """The full fit, then each retrospective refit: its last `year`, and its own medians of `B_Bmsy`
    and `F_Fmsy` for each year."""
