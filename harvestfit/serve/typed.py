"""Settings as people type them into a form: 0,3 or 0.3; "0.2 to 0.8"; "2023: 1742; 2024: 1500"."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

from harvestfit.errors import InputError
from harvestfit.text import message, numbers

_BETWEEN = re.compile(r"\s+(?:to|a|-)\s+|\s*–\s*|(?<=\d)-(?=\d)")


def number(text: str, language: str) -> int | float:
    """Read a number with either decimal mark. Refuse one whose mark could be for thousands.

    >>> number("0,25", "en"), number("1 500", "es"), number("1,500", "es")
    (0.25, 1500, 1.5)
    """
    text = re.sub(r"\s", "", text).replace("−", "-")
    if re.fullmatch(rf"-?[1-9]\d{{0,2}}{re.escape(numbers.localised(',', language))}\d{{3}}", text):
        raise InputError(
            message("serve.typed.ambiguous", text=text, whole=re.sub("[.,]", "", text))
        )
    if not re.fullmatch(r"[-+]?(\d{1,30}[.,]?\d*|[.,]\d+)([eE][-+]?\d\d?)?", text):
        raise InputError(message("serve.typed.not_a_number", text=text))
    return int(text) if text.lstrip("+-").isdecimal() else float(text.replace(",", "."))


def number_or_range(text: str, language: str) -> Any:
    """Read a number, or the range that holds 95% of a prior.

    >>> number_or_range("0.2 to 0.8", "en"), number_or_range("-0,1", "es")
    ({'range': [0.2, 0.8]}, -0.1)
    """
    ends = [number(end, language) for end in _BETWEEN.split(text.strip())]
    return ends[0] if len(ends) == 1 else {"range": ends}


def items(text: str) -> list[str]:
    return [item.strip() for item in re.split(r";|,\s", text) if item.strip()]


def pairs(text: str, language: str) -> dict[str, Any]:
    """Read values by name or by year."""
    found = [item.rpartition(":") for item in items(text)]
    if not all(name.strip() for name, _, _ in found):
        raise InputError(message("serve.typed.not_pairs"))
    return {name.strip(): number_or_range(value, language) for name, _, value in found}


def like(example: Any, text: str, language: str) -> Any:
    """Read a value of the same kind as an example."""
    if isinstance(example, list):
        return [like(example[0], item, language) for item in items(text)]
    return text if isinstance(example, str) else number_or_range(text, language)


def _ends(prior: Mapping[str, float]) -> list[float]:
    return [float(f"{prior['median'] * math.exp(z * prior['log_sd']):.3g}") for z in (-2, 2)]


def shown(value: Any) -> str:
    """Write a setting as it would be typed.

    >>> shown({"range": [0.2, 0.8]}), shown([10, 20.5]), shown({"2023": 1742}), shown(1.234)
    ('0.2 – 0.8', '10; 20.5', '2023: 1742', '1.2340')
    """
    if isinstance(value, Mapping) and ("range" in value or {"median", "log_sd"} <= value.keys()):
        year = f"{value['year']}: " if "year" in value else ""
        return year + " – ".join(map(shown, value.get("range") or _ends(value)))
    if isinstance(value, Mapping):
        return "; ".join(f"{name}: {shown(each)}" for name, each in value.items())
    if isinstance(value, list | tuple):
        return "; ".join(map(shown, value))
    if isinstance(value, float):  # A fourth decimal keeps the point from being read as thousands.
        return re.sub(r"^-?[1-9]\d{0,2}\.\d{3}$", r"\g<0>0", f"{value:.12g}")
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def nested(keys: Sequence[str], value: Any) -> dict[str, Any]:
    """Return the settings that have one value at a path of keys."""
    return {keys[0]: nested(keys[1:], value) if keys[1:] else value}
