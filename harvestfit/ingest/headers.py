"""What a header says of its column, in English or Spanish."""

import re
import unicodedata
from enum import Enum
from functools import lru_cache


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


def _any_of(choices: str) -> re.Pattern[str]:
    return re.compile(rf"\b({choices})\b")


_YEAR = re.compile(
    r"((fishing|fishery|calendar|quota|catch|ts) ?)?"
    r"(years?|yrs?|yy|yyyy|a[nñ]os?|anho|anio|anno|agno|a o|annee|jahr|season|temporada|campana"
    r"|periodo?|time|date|fecha)( (de pesca|pesquer[oa]|calendario|of [a-z]+))?"
)
_SEASON_LENGTH = _any_of("season (length|duration)|length of( the)? season|duracion")
_RATE = _any_of("catch rates?|tasa de captura|(catch|landings|capturas?) (per|por|effort|esfuerzo)")
_PLAIN_CPUE = re.compile(
    "(cpue|(catch|captura) (per|por)|catch effort)( (per|por|unidad|effort|esfuerzo|boat|trip))*"
)
_ERROR = _any_of(
    "(log |ln )?(se|cv|ee|stderr|logse|selog|std err(or)?|standard error|error estandar)( log)?"
)
_OTHER = _any_of(
    "prices?|precios?|value|valor|revenue|ingresos?|costs?|costos?|usd|eur|temp|temperatur[ea]|sst"
    "|tsm|quota|cuota|tac|advice|limit|recruits?|recruitment|reclutamiento|mortality|mortalidad"
    "|length|talla|age|edad|percent|porcentaje|pct|share|ratio|rate|log|ln|lower|upper|low|high"
    "|inferior|superior|ci|lci|uci|lcl|ucl|min|max|sd|std dev|var|variance|oscillation|nao|enso"
    "|soi|oni|pdo|nino|climate|upwelling|anomaly|cumulative|acumulad[oa]|predicted|msy|bmsy|rain"
    "|consumer|rainfall|salinity|chlorophyll|depth|condition|gonadosomatic"
)
_HARMLESS = _any_of(r"high seas|(age|edad) \d+")
_WORDS = {
    Kind.INDEX: _any_of(
        "[cl]pue|cpua|(survey|biomass|abundance)?index|indices|indice|idx|surveys?|biomass|biomasa|abundance|abundancia|ssb"
        "|bt|obs i|cruceros?|acoustic|acustic[oa]|rendimiento"
    ),
    Kind.CATCH: _any_of(
        "(total)?(catch|catches|landings?)|landed|yield|harvest|removals|discards?|ct|obs c"
        "|capturas?|desembarques?|desembarcos?|descargas?|descartes?"
    ),
    Kind.EFFORT: _any_of(
        "effort|esfuerzo|hooks|anzuelos|hours|horas|trips|viajes|mareas|sets|lances|hauls|tows"
        "|traps|trampas|days at sea|dias de mar|kw days|boatdays"
    ),
    Kind.BOATS: _any_of("boats?|vessels?|ships|embarcacion(es)?|barcos?|buques?|lanchas|naves"),
    Kind.DAYS: _any_of("days?|dias?|d as"),
}
_SPANISH = _any_of("anos?|anho|anio|temporada|capturas?|desembarques?|esfuerzo")
_SUMMARY = _any_of(
    "(sub)?total(es|s)?|sum|suma|mean|average|avg|median|promedio|media|min|max|minimum|maximum"
)
_MASS = (
    "t|mt|tm|kt|tn|tons?|tonnes?|toneladas?|kg|kgs|kilos?|kilograms?|kilogramos?|g|lbs?|pounds"
    "|libras"
)
_UNIT = _any_of(
    f"{_MASS}|numbers?|n|no|individuals|individuos|ejemplares|fish|thousands?|millions?|miles"
    "|millones|000|1000|days?|dias?|hours?|h|horas|hooks|trips|relative|units?"
)
_BRACKETS = re.compile(r"[(\[（]([^()\[\]（）]*)[)\]）]")
_PER_YEAR = re.compile(r"(/ ?|\bper |\bpor )(year|yr|y|año|ano)\b", re.IGNORECASE)


def fold(text: str) -> str:
    """Reduce a header to its words, without case, accents or punctuation.

    >>> fold("Año"), fold("TotalCatch_2"), fold("C.P.U.E.")
    ('ano', 'total catch 2', 'cpue')
    """
    if "Ã" in text:  # UTF-8 that was once opened as Windows-1252, and saved again.
        text = text.encode("cp1252", "replace").decode("utf-8", "replace")
    text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=CPUE)(?=[a-z]{2})", " ", text).casefold()
    text = re.sub(r"\b(?:[a-z]\.)+[a-z]\b", lambda match: match[0].replace(".", ""), text)
    return " ".join(re.findall(r"[^\W\d_]+|\d+", text))


def _words(title: str) -> str:
    plain = re.sub("[⁰¹²³⁴-⁹]", "", _PER_YEAR.sub("", title))
    return fold(_BRACKETS.sub(" ", plain)) or fold(plain)


@lru_cache(maxsize=4096)
def kind_of(title: str) -> Kind:
    """Say what a header names. One that names two things says nothing.

    >>> [kind_of(title).value for title in ("Captura (t)", "Catch per day", "Price index")]
    ['catch', 'index', 'other']
    """
    title = title[:200]
    words, brackets = _words(title), " ".join(_BRACKETS.findall(_PER_YEAR.sub("", title)))
    if _SEASON_LENGTH.search(words) or re.search("(season|temporada) (days|dias)$", fold(title)):
        return Kind.DAYS
    if _YEAR.fullmatch(words):
        return Kind.YEAR
    at_an_end = (
        match.start() == 0 or match.end() == len(words) for match in _ERROR.finditer(words)
    )
    if any(at_an_end) or _ERROR.fullmatch(fold(brackets)):
        return Kind.ERROR
    telling = _HARMLESS.sub("", f"{_RATE.sub('', words)} {fold(brackets)}")
    if _OTHER.search(telling) or re.search("[%$€£]", title):
        return Kind.OTHER
    kinds = {kind for kind, pattern in _WORDS.items() if pattern.search(words)}
    if _RATE.search(words) or re.search(r"\b[cl]pue\b", words):
        return Kind.INDEX
    if kinds == {Kind.CATCH} and _HARMLESS.search(fold(title)):
        return Kind.UNKNOWN  # A part of the catch.
    if len(kinds) > 1 and kinds <= set(EFFORT_KINDS):
        return Kind.EFFORT
    if kinds == {Kind.CATCH} and "/" in brackets:
        return Kind.UNKNOWN
    return kinds.pop() if len(kinds) == 1 else Kind.UNKNOWN


def is_unit(text: str) -> bool:
    """Say whether the text is a unit and nothing else, such as ``'000 t`` or ``kg/hour``."""
    words = fold(text)
    rest = re.sub(r"\b(de|of|in|en|per|por|x|metric|metricas|\d+)\b", "", _UNIT.sub("", words))
    return bool(re.search(r"/|\w (per|por) \w", text)) or bool(
        _UNIT.search(words) and not rest.strip()
    )


def unit_of(title: str) -> str | None:
    """Return the unit in a header.

    >>> unit_of("Catch ('000 t)"), unit_of("catch_kg"), unit_of("Catch (Peru)")
    ("'000 t", 'kg', None)
    """
    for inside in _BRACKETS.findall(title):
        if is_unit(inside) and not inside.isdigit():
            return str(inside).strip()
    match = re.search("[ _.,]+(?:in |en )?(.+)", title)
    ending = match[1].replace("_", " ").strip(" .") if match else ""
    return ending if is_unit(ending) and _any_of(_MASS).search(fold(ending)) else None


def without_unit(title: str) -> str:
    bare = _BRACKETS.sub(lambda match: "" if is_unit(match[1]) else match[0], title)
    return " ".join(bare.split()) or title


def is_plain_cpue(title: str) -> bool:
    """Say whether a header names catch over effort, and no particular fleet or method."""
    words = re.sub(r"\b(nominal|of|de)\b", "", _UNIT.sub("", fold(without_unit(title))))
    return _PLAIN_CPUE.fullmatch(" ".join(words.split())) is not None


def error_subject(title: str) -> str:
    """Return the words of an error column's header that name its index.

    >>> error_subject("Survey CV"), error_subject("log.se")
    ('survey', '')
    """
    words = fold(without_unit(title))
    last = list(_ERROR.finditer(words))[-1:]
    if last:
        words = words[: last[0].start()] + words[last[0].end() :]
    return " ".join(word for word in words.split() if word not in ("of", "de", "del"))


def is_spanish(title: str) -> bool:
    return _SPANISH.search(fold(title)) is not None


def is_summary(text: str) -> bool:
    return _SUMMARY.search(fold(text[:200])) is not None
