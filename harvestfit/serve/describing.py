"""The few things that are asked about every new stock, in plain words."""

from collections.abc import Mapping
from typing import Any

from harvestfit.serve import typed
from harvestfit.serve.fields import Form, Section, sections_of
from harvestfit.stock import Stock

_FIRST_SIZE = {"no": [0.8, 1.0], "yes": [0.4, 0.9], "heavily": [0.15, 0.5]}
"""The range of the first B/K, by whether the stock was fished before its table begins."""


def form_for(stock: Stock | None, stated: Mapping[str, Any], posted: Mapping[str, str]) -> Form:
    """Return the settings of one stock, or of many, with the usual ones in a section at the top."""
    usual = ["language"]
    if stock is not None:
        growth = "wildlife.animal" if stock.settings.is_wildlife else "priors.resilience"
        usual = ["unit", "language", growth]
    sections = sections_of(stated, [index.name for index in stock.indices] if stock else [])
    by_label = {each.label: each for section in sections for each in section.fields}
    rest = [
        Section(s.label, s.owner, [each for each in s.fields if each.label not in (*usual, "name")])
        for s in sections
    ]
    return Form([Section("usual", "", [by_label[name] for name in usual]), *rest], stated, posted)


def history_in(stock: Stock, posted: Mapping[str, str], language: str) -> dict[str, Any]:
    """Return the settings for whether it was harvested before, and for the last advice."""
    changes: dict[str, Any] = {}
    before, advised = posted.get("before", ""), posted.get("advised", "").strip()
    if stock.settings.is_wildlife and before == "no":
        changes["wildlife"] = {"hunted_before": False}
    elif before in _FIRST_SIZE and not stock.settings.is_wildlife:
        changes["priors"] = {"initial_depletion": {"range": _FIRST_SIZE[before]}}
    if advised:
        changes["advice"] = {"past": {str(stock.advice_year - 1): typed.number(advised, language)}}
    return changes
