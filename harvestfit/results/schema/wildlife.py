"""The summary's keys on a counted population."""

from typing import Literal

from harvestfit.results.schema.parts import Part, Quantiles


class RedListRow(Part):
    """A threshold of the Red List's criterion E."""

    category: Literal["CR", "EN", "VU"]
    threshold: float
    horizon: int
    chance: float
    """Of extinction within the horizon, with no hunting."""
    met: bool
    chance_hunted: float
    """The same if the advised share of the animals is taken every year."""


class WildlifeSummary(Part):
    """A counted population at the start of the advice year. Its size is `status.B`."""

    pbr: float
    """Potential biological removal."""
    greatest_growth: Quantiles
    steady_bag: Quantiles
    """The bag that would hold it at its size."""
    bearable_bag: Quantiles
    """The largest that it can give every year."""
    trend: Quantiles | None
    """Its mean yearly change over the last `trend_years` of the table."""
    trend_years: int
    share_of_peak: Quantiles
    """Its size over the largest that it has had."""
    msy_determined: bool
    """False where the counts leave K, and so MSY and B/Bmsy, to the prior."""
    generation_time: float | None
    red_list: list[RedListRow]
