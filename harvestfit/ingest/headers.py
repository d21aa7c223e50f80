"""What a header says of its column, in English, Spanish, Portuguese or French."""

import re
import unicodedata
from collections.abc import Mapping
from enum import Enum
from functools import lru_cache
from typing import TypeVar

from harvestfit.ingest import words


class Kind(Enum):
    """What a column holds. ``OTHER`` is known to be no input; ``UNKNOWN`` says nothing."""

    YEAR = "year"
    CATCH = "catch"
    EFFORT = "effort"
    BOATS = "boats"
    DAYS = "days"
    INDEX = "index"
    ERROR = "error"
    OTHER = "other"
    UNKNOWN = "unknown"


EFFORT_KINDS = (Kind.EFFORT, Kind.BOATS, Kind.DAYS)

_Key = TypeVar("_Key")
_KINDS = {
    Kind.INDEX: words.INDEX,
    Kind.CATCH: words.CATCH,
    Kind.EFFORT: words.EFFORT,
    Kind.BOATS: words.BOATS,
    Kind.DAYS: words.DAYS,
}
_BRACKETS = re.compile(r"[(\[（]([^()\[\]（）]*)[)\]）]")
_PER_YEAR = re.compile(r"(/ ?|\bper |\bpor |\bpar )(year|yr|y|año|ano|an)\b", re.IGNORECASE)


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Reduce a header to its words, without case, accents or punctuation.

    >>> fold("Año"), fold("TotalCatch_2"), fold("C.P.U.E.")
    ('ano', 'total catch 2', 'cpue')
    """
    text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=CPUE)(?=[a-z]{2})", " ", text).casefold()
    text = re.sub(r"\b(?:[a-z]\.)+[a-z]\b", lambda match: match[0].replace(".", ""), text)
    return " ".join(re.findall(r"[^\W\d_]+|\d+", text))


def _outside_brackets(title: str) -> str:
    plain = re.sub("[⁰¹²³⁴-⁹]", "", _PER_YEAR.sub("", title))
    return fold(_BRACKETS.sub(" ", plain)) or fold(plain)


def _is_rate(title: str) -> bool:
    """Say whether a header is a catch or a mass over something, as ``kg/day`` is."""
    parts = re.split(r"/|[ _](?:per|por|par)[ _]", _PER_YEAR.sub("", title).lower(), maxsplit=1)
    if len(parts) < 2 or not (words.MASS.fullmatch(top := fold(parts[0])) or top == "catch"):
        return False
    patterns = (words.ONE_EFFORT, words.EFFORT, words.BOATS, words.DAYS)
    return any(says(parts[1], pattern) for pattern in patterns)


@lru_cache(maxsize=4096)
def kind_of(title: str) -> Kind:
    """Say what a header names. One that names two things says nothing.

    >>> [kind_of(title).value for title in ("Captura (t)", "Catch per day", "Price index", "kg/h")]
    ['catch', 'index', 'other', 'index']
    """
    title = title[:200]
    text, brackets = _outside_brackets(title), " ".join(_BRACKETS.findall(_PER_YEAR.sub("", title)))
    if words.SEASON_LENGTH.search(text) or re.search(
        "(season|temporada) (days|dias)$", fold(title)
    ):
        return Kind.DAYS
    if words.YEAR.fullmatch(text):
        return Kind.YEAR
    at_an_end = (m.start() == 0 or m.end() == len(text) for m in words.ERROR.finditer(text))
    if any(at_an_end) or words.ERROR.fullmatch(fold(brackets)):
        return Kind.ERROR
    telling = words.HARMLESS.sub("", f"{words.RATE.sub('', text)} {fold(brackets)}")
    if words.OTHER.search(telling) or re.search("[%$€£]|^1 ?/", title):
        return Kind.OTHER
    kinds = {kind for kind, pattern in _KINDS.items() if pattern.search(text)}
    if words.RATE.search(text) or re.search(r"\b[cl]pue\b", text) or _is_rate(title):
        return Kind.INDEX
    if kinds == {Kind.CATCH} and words.HARMLESS.search(fold(title)):
        return Kind.UNKNOWN  # A part of the catch.
    if len(kinds) > 1 and kinds <= set(EFFORT_KINDS):
        return Kind.EFFORT
    if kinds == {Kind.CATCH} and "/" in brackets:
        return Kind.UNKNOWN
    return kinds.pop() if len(kinds) == 1 else Kind.UNKNOWN


@lru_cache(maxsize=65_536)
def says(title: str, pattern: re.Pattern[str]) -> bool:
    return pattern.search(fold(title[:200])) is not None


@lru_cache(maxsize=65_536)
def other_words(title: str, *patterns: re.Pattern[str]) -> frozenset[str]:
    """Return the words of a header, less its unit and any that the patterns match.

    >>> sorted(other_words("Trawl landings (t)", words.CATCH))
    ['trawl']
    """
    text = fold(without_unit(title[:200]))
    for pattern in (*patterns, words.MASS):
        text = pattern.sub(" ", text)
    return frozenset(text.split()) - {"of", "de", "del", "du", "da", "do", "in", "en", "the"}


def is_just(title: str, pattern: re.Pattern[str], *optional: re.Pattern[str]) -> bool:
    """Say whether a header has a word of one kind, and no others but the optional ones.

    >>> is_just("Fleet no.", words.GROUP, words.CODE), is_just("Fleet size", words.GROUP)
    (True, False)
    """
    return says(title, pattern) and not other_words(title, pattern, *optional)


def named_by(title: str, series: Mapping[_Key, str], *patterns: re.Pattern[str]) -> list[_Key]:
    """Return the series whose titles a header names, besides the words that the patterns match.

    >>> named_by("Survey month", {1: "Survey (kg)", 2: "CPUE"}, *words.PARTS_OF_YEAR)
    [1]
    """
    subject = other_words(title, *patterns)
    named = {key: own for key, text in series.items() if subject <= (own := other_words(text))}
    return [key for key in named if named[key] == subject] or list(named) if subject else []


def parts_of_year(title: str) -> int | None:
    """Return how many months, quarters or other parts a year has, if the header names them."""
    return next((n for pattern, n in words.PARTS_OF_YEAR.items() if says(title, pattern)), None)


def is_period(title: str) -> bool:
    """Say whether a header names a season or another part of the year, and nothing else."""
    patterns = (words.SEASON, *words.PARTS_OF_YEAR)
    return any(is_just(title, pattern, words.CALENDAR, *patterns) for pattern in patterns)


def is_unit(text: str) -> bool:
    """Say whether the text is a unit and nothing else, such as ``'000 t`` or ``kg/hour``."""
    folded = fold(text)
    rest = re.sub(
        r"\b(de|of|in|en|per|por|x|metric|metricas|\d+)\b", "", words.UNIT.sub("", folded)
    )
    return bool(re.search(r"/|\w (per|por) \w", text)) or bool(
        words.UNIT.search(folded) and not rest.strip()
    )


@lru_cache(maxsize=4096)
def in_tonnes(unit: str | None) -> float | None:
    """Return the size of a unit of mass.

    >>> in_tonnes("kg"), in_tonnes("'000 t"), in_tonnes("kg/hour")
    (0.001, 1000.0, None)
    """
    sizes = (size for names, size in words.TONNES.items() if re.fullmatch(names, fold(unit or "")))
    return next(sizes, None)


def unit_of(title: str) -> str | None:
    """Return the unit in a header.

    >>> unit_of("Catch ('000 t)"), unit_of("catch_kg"), unit_of("Catch (Peru)"), unit_of("tonnes")
    ("'000 t", 'kg', None, 'tonnes')
    """
    for inside in _BRACKETS.findall(title):
        if is_unit(inside) and not inside.isdigit():
            return str(inside).strip()
    if in_tonnes(title):
        return title
    match = re.search("[ _.,]+(?:in |en )?(.+)", title)
    ending = match[1].replace("_", " ").strip(" .") if match else ""
    return ending if is_unit(ending) and says(ending, words.MASS) else None


def without_unit(title: str) -> str:
    bare = _BRACKETS.sub(lambda match: "" if is_unit(match[1]) else match[0], title)
    return " ".join(bare.split()) or title


def is_plain_cpue(title: str) -> bool:
    """Say whether a header names catch over effort, and no particular fleet or method."""
    text = re.sub(r"\b(nominal|of|de)\b", "", words.UNIT.sub("", fold(without_unit(title))))
    return words.PLAIN_CPUE.fullmatch(" ".join(text.split())) is not None


def error_subject(title: str) -> str:
    """Return the words of an error column's header that name its index.

    >>> error_subject("Survey CV"), error_subject("log.se")
    ('survey', '')
    """
    text = fold(without_unit(title))
    if last := list(words.ERROR.finditer(text))[-1:]:
        text = text[: last[0].start()] + text[last[0].end() :]
    return " ".join(
        word for word in text.split() if word not in ("of", "for", "de", "del", "ln", "log")
    )
