"""Counts, bags and settings that are valid alone, but cannot be right for a counted population."""

import numpy as np

from harvestfit.errors import InputError, Place
from harvestfit.ingest.config import Config, Keys
from harvestfit.settings.wildlife import Wildlife
from harvestfit.stock import Stock
from harvestfit.text import message

_LEARNT_FROM_FISH = (
    *(("priors", key) for key in ("resilience", "natural_mortality", "exploitation")),
    ("model", "error"),
)
_UNKNOWN_GROWTH, _FAST_GROWTH = 0.3, 0.5


def check_wildlife_settings(config: Config) -> None:
    """Refuse the settings of fish under the wildlife preset, and those of wildlife without it."""
    settings = config.settings
    if settings.is_wildlife:
        idle: list[Keys] = [
            keys for keys in _LEARNT_FROM_FISH if getattr(getattr(settings, keys[0]), keys[1])
        ]
    else:
        idle = [("index", name, "seen") for name, index in settings.index.items() if index.seen]
        idle += [("wildlife",)] * (settings.wildlife != Wildlife())
        idle += [("risk", "generation_time")] * bool(settings.risk.generation_time)
    for keys in idle:
        if not config.inherits(*keys):
            cause = "of_fish" if settings.is_wildlife else "needs_preset"
            raise config.refuse(keys, message(f"wildlife.misset.{cause}"))
    if not settings.wildlife.hunted_before and settings.priors.initial_depletion:
        raise config.refuse(["wildlife", "hunted_before"], message("wildlife.misset.two_starts"))


def check_bags(stock: Stock) -> None:
    """Refuse a bag that is larger than the population, from the first count on."""
    sizes = stock.counted_sizes
    if not stock.settings.is_wildlife or not (counted := np.isfinite(sizes)).any():
        return
    life = stock.settings.wildlife.life_history
    growth = life.greatest_growth if life else _UNKNOWN_GROWTH
    between = np.interp(stock.years, stock.years[counted], sizes[counted], left=np.inf)
    uncounted = np.abs(stock.years[:, None] - stock.years[counted]).min(axis=1)
    # Fast breeders, such as boar, can give a bag over the spring count from that year's young.
    most = between * (1 + 2 * growth) ** (uncounted + (growth > _FAST_GROWTH))
    if (too_large := stock.catch > most).any():
        at = np.argmax(too_large)
        cause = message("wildlife.misset.bag", bag=stock.catch[at], size=between[at])
        raise InputError(cause, Place(stock.origin, year=int(stock.years[at])))
