"""Checks on what was typed, with messages that name the flag."""

import math
import re
from collections.abc import Iterable
from typing import Any

from harvestfit.errors import InputError

MOST_YEARS = 100_000


class Flags:
    """The flags that were given, by name without the dashes."""

    def __init__(self, values: dict[str, Any]) -> None:
        self._given = {
            name.replace("_", "-"): value
            for name, value in values.items()
            if value is not None and value is not False
        }

    def __contains__(self, name: str) -> bool:
        return name in self._given

    def get(self, name: str, default: Any = None) -> Any:
        return self._given.get(name, default)

    def replacing(self, **values: Any) -> "Flags":
        return Flags(self._given | values)

    def need(self, names: Iterable[str], purpose: str) -> None:
        if missing := [name for name in names if name not in self]:
            raise InputError(f"{purpose} needs {_dashed(missing)}")

    def refuse(self, names: Iterable[str], reason: str) -> None:
        if useless := [name for name in names if name in self]:
            raise InputError(f"{_dashed(useless)} cannot be used {reason}")

    def one_of(self, names: Iterable[str]) -> str | None:
        chosen = [name for name in names if name in self]
        if len(chosen) > 1:
            raise InputError(f"{_dashed(chosen)} are different policies; give one at a time")
        return chosen[0] if chosen else None

    def not_negative(self, name: str, default: float | None = None) -> Any:
        value = self.get(name, default)
        return None if value is None else _in_range(name, value)

    def positive(self, name: str, default: float | None = None) -> Any:
        value = self.get(name, default)
        if value is not None and value <= 0:
            raise InputError(f"--{name} must be above zero: got {value:g}")
        return self.not_negative(name, default)

    def years(self, default: float, most: float = MOST_YEARS) -> float:
        years = self.positive("years", default)
        if years > most:
            raise InputError(f"--years must be at most {most:,}: got {years:g}")
        return years

    def numbers(self, name: str) -> tuple[float, ...]:
        """Read a list such as ``0,0,2000``."""
        text = self.get(name)
        try:
            values = [float(item) for item in (text.split(",") if isinstance(text, str) else text)]
        except (TypeError, ValueError):
            raise InputError(
                f"--{name} must be numbers between commas, such as 0,0,2000: got {text!r}"
            ) from None
        if not values:
            raise InputError(f"--{name} needs at least one number")
        return tuple(_in_range(name, value) for value in values)

    def multiple(self, name: str, words: tuple[str, ...]) -> tuple[float, str | None]:
        """Read a plain number, one of the words, or a multiple of one such as ``0.8fmsy``."""
        text = str(self.get(name)).strip().lower()
        named = re.fullmatch(rf"(.*?)\s*\*?\s*({'|'.join(words)})", text)
        try:
            value = float(named[1] or 1) if named else float(text)
        except ValueError:
            choices = f"a number, {' or '.join(words)}, or a multiple such as 0.8{words[0]}"
            raise InputError(f"--{name} must be {choices}: got {text!r}") from None
        return _in_range(name, value), named[2] if named else None

    def share(self, name: str, default: float) -> float:
        """Read ``10%`` or ``0.1``."""
        text = str(self.get(name, default)).strip()
        try:
            value = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
        except ValueError:
            value = math.nan
        if not 0 <= value < 1:
            raise InputError(f"--{name} must be under 100%, written as 10% or 0.1: got {text!r}")
        return value


def _dashed(names: list[str]) -> str:
    *most, last = (f"--{name}" for name in names)
    return f"{', '.join(most)} and {last}" if most else last


def _in_range(name: str, value: float) -> float:
    if value < 0:
        raise InputError(f"--{name} must be zero or more: got {value:g}")
    if value and not 1e-30 <= value <= 1e30:
        raise InputError(f"--{name} must be a number from 1e-30 to 1e30: got {value:g}")
    return value
