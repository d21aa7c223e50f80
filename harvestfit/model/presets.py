"""The presets: each is a set of default priors and options, which the settings override."""

from dataclasses import dataclass

from harvestfit.model.distributions import (
    Distribution,
    FadingLogNormal,
    FlooredLogNormal,
    GammaPrecision,
    LogNormal,
    TanhNormal,
)
from harvestfit.stock import Stock


@dataclass(frozen=True)
class Preset:
    """Default priors, with ``r`` for logistic growth and ``K`` over the largest catch."""

    r: LogNormal
    K: LogNormal
    initial_depletion: LogNormal
    sigma: Distribution
    tau: Distribution
    autocorrelated: bool = True
    timing: float = 0.5  # When in the year an index is taken.
    flat_on_q: bool = False  # Otherwise the prior is flat on log q.
    first_year_error: bool = False  # Whether the first biomass has process error too.
    floor: float = 0.0  # The B/K that an emptied stock is left with. At 0, no catch can empty it.
    walls: tuple[float, float] | None = None  # Soft limits on B/K.


RHO = TanhNormal(0.6, 0.4)
"""The prior on the process error's autocorrelation, wherever it has one."""

PRESETS = {
    None: Preset(
        r=LogNormal.around(0.3, 1.0),
        K=LogNormal.around(8, 1.0),
        initial_depletion=FadingLogNormal.around(0.6, 0.6),
        sigma=LogNormal.around(0.16, 0.45),
        tau=FlooredLogNormal.around(0.12, 1.0),
    ),
    "jabba": Preset(
        r=LogNormal.around(0.2, 0.5, "preset"),
        K=LogNormal.around(8, 0.8326, "preset"),
        initial_depletion=LogNormal.around(0.9, 0.2462, "preset"),
        sigma=GammaPrecision(4.0, 0.01, cap=0.2, typical=0.06),
        tau=GammaPrecision(0.001, 0.001, cap=1.0, typical=0.15),
        autocorrelated=False,
        timing=0.0,
        flat_on_q=True,
        first_year_error=True,
        floor=0.001,
        walls=(0.02, 1.3),
    ),
}


def preset_of(stock: Stock) -> Preset:
    return PRESETS[stock.settings.model.preset]
