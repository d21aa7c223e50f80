"""Whether a fit can be trusted: the checks, and the verdict that they give together."""

CHECKS = [
    "convergence",
    "contrast",
    "extrapolation",
    "precision",
    "learning",
    "residuals",
    "effort",
    "retrospective",
    "hindcast",
    "sensitivity",
]
"""The checks, in the order of the report. Each is a module here with ``check(review) -> Check``."""
