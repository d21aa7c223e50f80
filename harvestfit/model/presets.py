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
    """Default priors, with ``r`` for logistic growth and ``K`` over the largest catch.

    A prior that is ``None`` is worked out for each stock: from assessed stocks if the preset is
    ``learnt``, and otherwise from a counted population's life history and counts.
    """

    r: LogNormal | None
    K: LogNormal | None
    initial_depletion: LogNormal | None
    sigma: Distribution | None
    tau: Distribution
    learnt: bool = False  # Whether the learnt terms and the model's error apply unasked.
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
        r=None,
        K=None,
        initial_depletion=None,
        sigma=LogNormal.around(0.08, 0.7),
        tau=FlooredLogNormal.around(0.12, 1.0),
        learnt=True,
    ),
    "broad": Preset(
        r=LogNormal.around(0.3, 1.0, "preset"),
        K=LogNormal.around(8, 1.0, "preset"),
        initial_depletion=FadingLogNormal.around(0.6, 0.6, "preset"),
        sigma=LogNormal.around(0.16, 0.45, "preset"),
        tau=FlooredLogNormal.around(0.12, 1.0, "preset"),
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
    "wildlife": Preset(
        r=None,
        K=None,
        initial_depletion=None,
        sigma=None,
        tau=FlooredLogNormal.around(0.08, 1.0, "preset"),
        autocorrelated=False,
        timing=0.0,
    ),
}


def preset_of(stock: Stock) -> Preset:
    """Return the stock's preset. The bridge puts one of its own in the settings, for a name."""
    chosen = stock.settings.model.preset
    return chosen if isinstance(chosen, Preset) else PRESETS[chosen]
