"""Numbers as each language writes them."""

import math
from collections.abc import Sequence

_NO_BREAK = "\u00a0"
_MARKS = {
    "en": str.maketrans({"-": "−"}),
    "es": str.maketrans({"-": "−", ".": ",", ",": _NO_BREAK}),
}
_PERCENT = {"en": "%", "es": f"{_NO_BREAK}%"}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def localised(number: str, language: str) -> str:
    """Turn a number written as Python writes it into the language's form."""
    return number.translate(_MARKS[language])


def significant(value: float, language: str = "en", digits: int = 3) -> str:
    """Write a number to so many significant digits, without trailing zeros.

    >>> significant(12345.6), significant(0.04567, "es", 2), significant(2e-7)
    ('12,300', '0,046', '2×10⁻⁷')
    """
    if math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    exponent = int(power)
    suffix = ""
    if -5 < exponent < 12:
        text = f"{float(mantissa + 'e' + power) + 0.0:,.{max(digits - 1 - exponent, 0)}f}"
    else:
        text, suffix = mantissa, "×10" + str(exponent).translate(_RAISED)
    if "." in text:
        text = text.rstrip("0").rstrip(".")
    return localised(text, language) + suffix


def percent(share: float, language: str = "en") -> str:
    """Write a share as a whole percentage, with a decimal only next to 0% and 100%.

    >>> percent(0.204), percent(0.004), percent(0.0), percent(0.996)
    ('20%', '0.4%', '0%', '99.6%')
    """
    close = 0 < abs(share) < 0.0095 or 0.9905 < share < 1
    nudged = 100 * share * (1 + 1e-12)  # A half rounds up, as it does in a spreadsheet.
    return localised(f"{nudged:,.{int(close)}f}", language) + _PERCENT[language]


def ratio(value: float, language: str = "en") -> str:
    """Write B/Bmsy or F/Fmsy to two decimals, as assessments do, unless it is extreme.

    >>> ratio(1.2), ratio(0.0), ratio(0.0042), ratio(23.4)
    ('1.20', '0', '0.004', '23')
    """
    if 0.01 <= value < 10:
        return localised(f"{value:.2f}", language)
    return significant(value, language, 1 if value < 1 else 2)


def rate(value: float, language: str = "en") -> str:
    """Write a yearly rate, such as r, to three significant digits with its trailing zeros.

    >>> rate(0.20046), rate(0.0), rate(0.08, "es")
    ('0.200', '0', '0,0800')
    """
    if 1e-4 <= value < 100:
        return localised(f"{value:#.3g}", language)
    return significant(value, language)


def change(share: float, language: str = "en") -> str:
    """Write a change as a whole percentage with its sign.

    >>> change(0.246), change(-0.004), change(-1.0)
    ('+25%', '0%', '−100%')
    """
    whole = round(100 * share * (1 + 1e-12))
    return localised(f"{whole:+,}" if whole else "0", language) + _PERCENT[language]


def spans(years: Sequence[int]) -> list[str]:
    """Write years briefly.

    >>> spans([2003, 2001, 2002, 2007])
    ['2001–2003', '2007']
    >>> spans([1960, 1961, 1962, 1975])
    ['1960–1962', '1975']
    """
    known = set(years)
    firsts = sorted(year for year in known if year - 1 not in known)
    lasts = sorted(year for year in known if year + 1 not in known)
    return [f"{a}–{b}" if a < b else str(a) for a, b in zip(firsts, lasts, strict=True)]


def years_in(written: Sequence[str]) -> list[int]:
    """Undo ``spans``.

    >>> years_in(["2001–2003", "2007"])
    [2001, 2002, 2003, 2007]
    """
    ends = ([int(year) for year in span.split("–")] for span in written)
    return [year for each in ends for year in range(each[0], each[-1] + 1)]
