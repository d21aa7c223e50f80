"""What a stock's settings already give, so that the verdict asks only for what is missing."""

from harvestfit.stock import Stock


def already_given(stock: Stock) -> set[str]:
    """Return the keys of the remedies that the user has supplied."""
    priors = stock.settings.priors
    indices = [stock.settings.of_index(index.name) for index in stock.indices]
    absolute = any(index.q_prior is not None for index in indices)
    given = {
        "growth": priors.r or priors.resilience or priors.natural_mortality,
        "first_stock": priors.initial_depletion or priors.depletion,
        "absolute": absolute,
        "animal": priors.r or stock.settings.wildlife.life_history,
        "survey": absolute or any(index.creep for index in indices),
    }
    return {name for name, stated in given.items() if stated}
