"""Stock assessment from catch and effort, with the uncertainty carried through to the advice.

The names in ``__all__`` are the public API. They load on first use, because every workflow
job pays for what it imports.
"""

from importlib import import_module
from typing import Any

__version__ = "0.3.0"
__all__ = [
    "InputError",
    "__version__",
    "assess",
    "compare",
    "fit",
    "load",
    "read_stock",
    "standardise",
    "theory",
]

_HOMES = {
    "InputError": "errors",
    "assess": "notebook",
    "compare": "notebook",
    "fit": "assessment",
    "load": "notebook",
    "read_stock": "records.stocks",
    "standardise": "records.alone",
}


def __getattr__(name: str) -> Any:
    if name == "theory":
        return import_module("harvestfit.theory")
    if name in _HOMES:
        return getattr(import_module(f"harvestfit.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'harvestfit' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
