"""Laying settings over others: a stock's over its study's, and a scenario's over its stock's."""

from collections.abc import Mapping
from typing import Any

Stated = dict[str, Any]
Keys = tuple[str, ...]

_PRIOR_KEYS = {"median", "log_sd", "range"}
_DISPLACED = {
    "growth": "shape",
    "resilience": "r",
    "natural_mortality": "r",
    "absolute": "q",
    "q": "absolute",
    "interim": "interim_catch",
    "interim_catch": "interim",
}
"""Stating the first drops the second from the layer below, where it would clash or prevail."""


def is_section(value: Any) -> bool:
    """Tell a table of settings from a prior or a rule, whose keys only make sense together."""
    return isinstance(value, Mapping) and not value.keys() & {*_PRIOR_KEYS, "kind"}


def laid_over(under: Mapping[str, Any], over: Mapping[str, Any], displace: bool = True) -> Stated:
    """Merge settings key by key. A prior, a rule or a list is replaced whole.

    >>> laid_over({"model": {"shape": 3, "preset": "jabba"}}, {"model": {"growth": "fox"}})
    {'model': {'preset': 'jabba', 'growth': 'fox'}}
    """
    gone = {_DISPLACED.get(key) for key in over if displace and over[key] != "pella-tomlinson"}
    merged = {key: value for key, value in under.items() if key not in gone}
    for key, value in over.items():
        both = is_section(under.get(key)) and is_section(value)
        merged[key] = laid_over(under[key], value, displace) if both else value
    return merged


def by_keys(stated: Mapping[str, Any]) -> dict[Keys, Any]:
    """Return each setting under its path of keys. A section that is named but empty is one too.

    >>> by_keys({"seed": 2, "priors": {"r": {"range": [0.2, 0.4]}}})
    {('seed',): 2, ('priors', 'r'): {'range': [0.2, 0.4]}}
    """
    flat: dict[Keys, Any] = {}
    for key, value in stated.items():
        inner = by_keys(value) if is_section(value) and value else {(): value}
        flat |= {(str(key), *keys): each for keys, each in inner.items()}
    return flat


def without(stated: Mapping[str, Any], *paths: Keys) -> Stated:
    """Return the settings less those at these paths, and less any section that this empties."""
    kept = {}
    for key, value in stated.items():
        inner = [path[1:] for path in paths if path[0] == str(key)]
        if not inner:
            kept[key] = value
        elif all(inner) and (rest := without(value, *inner)):
            kept[key] = rest
    return kept
