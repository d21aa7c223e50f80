"""The layouts that files come in, with one module for each.

A module has two functions. ``recognises(source)`` says whether the files are in its layout.
``stocks(source)`` returns a reader for each stock, by name, or under ``""`` if there is no name.
"""

from types import ModuleType

from harvestfit.ingest.formats import (
    aspic,
    cmsy,
    fishstat,
    ices_sag,
    plain,
    ram,
    spict,
    stock_synthesis,
)
from harvestfit.ingest.sources import Source

FORMATS = [stock_synthesis, aspic, spict, fishstat, ices_sag, cmsy, ram, plain]
"""The first format that recognises the files reads them."""


def format_of(source: Source) -> ModuleType:
    return next(module for module in FORMATS if module.recognises(source))
