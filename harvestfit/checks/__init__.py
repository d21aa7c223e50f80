"""Whether a fit can be trusted: the checks, and the verdict that they give together."""

CHECKS = [
    "convergence",
    "index_end",
    "agreement",
    "contrast",
    "extrapolation",
    "precision",
    "learning",
    "stated_priors",
    "residuals",
    "effort",
    "retrospective",
    "hindcast",
    "sensitivity",
    "exploitation",
    "preset",
]
"""The checks, in the order of the report. Each is a module here with ``check(review)``, which
returns a ``Check``, or ``None`` if it does not concern such a stock."""

CATCH_ONLY_CHECKS = ["convergence", "contrast", "stated_priors"]
"""The checks of a stock with no index."""

WILDLIFE_CHECKS = [
    "convergence",
    "index_end",
    "agreement",
    "known_size",
    "known_growth",
    "stated_priors",
    "residuals",
]
"""The checks of a counted population. They do not judge K, which its advice does not need."""
