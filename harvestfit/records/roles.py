"""Which column of a table of records is what, and whether a table holds records at all."""

import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from harvestfit.errors import Choice, InputError
from harvestfit.ingest import cells, headers, times, words
from harvestfit.ingest.columns import matching
from harvestfit.ingest.config import Config
from harvestfit.ingest.headers import Kind, fold, kind_of, says
from harvestfit.records.dates import plain_dates, share_of_year
from harvestfit.records.record_set import USUAL_NAME, RecordSet
from harvestfit.records.sheets import Sheet, sheets_of
from harvestfit.settings.records import Squares
from harvestfit.text import message

PERIODS = {"month": 12, "quarter": 4}
"""The factors that can come from the dates, and how many of each a year has."""

_NAMING = "id|name|code|key|no|num|number|nombre|codigo|cod|nom|nome|de|del|la|du|da|do|fishing"


def _named(nouns: str) -> re.Pattern[str]:
    """Match a header that is one of the nouns, as ``vesselid`` and ``Vessel name`` are."""
    return re.compile(rf"(({_NAMING}) )*({nouns})( ?({_NAMING}))*")


_VESSEL = _named(
    "vessel|boat|ship|embarcacion|embarcacao|barco|buque|nave|lancha|navio|navire|bateau"
    "|matricula|cfr|imo|mmsi|call ?sign|fisher|skipper"
)
_AREA = _named(
    "(stat |statistical |ices |sub)?(area|zone|zona|region|rectangle)|cell|square|grid|stratum"
    "|division|ground|caladero|cuadricula|estrato"
)
_FACTOR = _named(
    "month|mes|mois|quarter|trimestre|gear( type)?|arte|aparejo|engin|metier|target( species)?"
)
_SPECIES = _named("species|especie|espece|spp|sp|taxon")
_LATITUDE = re.compile(r"((start|set|decimal) )?lat(itud|itude)?( (dd|deg|start))?")
_LONGITUDE = re.compile(r"((start|set|decimal) )?(lon|long|lng|longitude?)( (dd|deg|start))?")
_DEPTH = re.compile(r"(bottom |mean )?(depth|profundidade?|profondeur)( m)?")
_COUNT = re.compile(
    r"((catch|captura|fish) (in |en )?)?(n|no|num|numbers?|count|numero|individuals|ejemplares)"
    r"(( of)? (fish|caught))?"
)
_DURATION = words.any_of("swept|duration|duracion|duree|soak|minutes|minutos|hrs")
_WEIGHT = words.any_of(f"weight|wt|peso|poids|{words.MASS.pattern}")
_MONTHLY_ROWS = 12


def _titled(sheet: Sheet, pattern: re.Pattern[str]) -> list[str]:
    return [title for title in sheet.titles if pattern.fullmatch(fold(title))]


def _mostly(sampled: list[cells.Cell], test: Callable[[cells.Cell], object]) -> bool:
    some = sampled[:: len(sampled) // 100 + 1]
    return 2 * sum(test(cell) not in (None, False) for cell in some) >= len(some)


def _is_numeric(sheet: Sheet, title: str) -> bool:
    return _mostly(sheet.sampled(title), cells.is_number)


def _times(sheet: Sheet) -> dict[str, list[cells.Cell]]:
    """Return the sampled dates of each column of years, and then of each column of dates."""
    named = [t for t in sheet.titles if kind_of(t) is Kind.YEAR or says(t, words.TIME)]
    named.sort(key=lambda title: says(title, words.DATE))
    dates = {title: plain_dates(sheet.sampled(title)) for title in named}
    return {title: each for title, each in dates.items() if _mostly(each, times.year_of)}


def date_column(sheet: Sheet) -> str | None:
    """Return the first column whose dates show the month, if there is one."""
    return next((t for t, dates in _times(sheet).items() if _mostly(dates, share_of_year)), None)


def _catches(sheet: Sheet) -> list[str]:
    """Return the columns that could be the catch: weights, if there are any."""
    free = [t for t in sheet.titles if kind_of(t) in (Kind.CATCH, Kind.UNKNOWN)]
    free = [title for title in free if _is_numeric(sheet, title)]
    weights = [t for t in free if says(t, _WEIGHT) or kind_of(t) is Kind.CATCH]
    counts = _titled(sheet, _COUNT)
    return [title for title in weights if title not in counts] or weights


def _efforts(sheet: Sheet) -> list[str]:
    named = [
        t for t in sheet.titles if kind_of(t) in (Kind.EFFORT, Kind.DAYS) or says(t, _DURATION)
    ]
    named = [title for title in named if fold(title) not in ("day", "dia", "jour")]
    return [title for title in named if _is_numeric(sheet, title)]


def _rates(sheet: Sheet) -> list[str]:
    return [title for title in sheet.titles if kind_of(title) is Kind.INDEX]


def vessel_column(sheet: Sheet) -> str | None:
    return next(iter(_titled(sheet, _VESSEL)), None)


def species_column(sheet: Sheet) -> str | None:
    return next(iter(_titled(sheet, _SPECIES)), None)


def count_column(sheet: Sheet) -> str | None:
    """Return the column that counts the animals caught, if there is one."""
    counts = [title for title in _titled(sheet, _COUNT) if fold(title) not in ("no", "num")]
    return next((t for t in counts if any(map(cells.is_number, sheet.sampled(t)))), None)


def with_proposed_terms(record_set: RecordSet, sheet: Sheet) -> RecordSet:
    """Return the set with the terms that the headers suggest, unless its settings state any."""
    if record_set.settings.model_fields_set & {"vessel", "area", "factors", "smooth"}:
        return record_set
    latitudes, longitudes = _titled(sheet, _LATITUDE), _titled(sheet, _LONGITUDE)
    area: Any = next(iter(_titled(sheet, _AREA)), None)
    if area is None and latitudes and longitudes:
        spans = (_span(sheet, title) for title in (latitudes[0], longitudes[0]))
        degrees = 5 if max(spans) > 20 else 1
        area = {"latitude": latitudes[0], "longitude": longitudes[0], "degrees": degrees}
    factors = _well_filled(sheet, _FACTOR)
    if date_column(sheet) and not any(map(headers.is_period, factors)):
        factors.insert(0, "month")
    smooth = _well_filled(sheet, _DEPTH)
    terms = {"vessel": vessel_column(sheet), "area": area, "factors": factors, "smooth": smooth}
    return record_set.stating(**{key: value for key, value in terms.items() if value})


def _well_filled(sheet: Sheet, pattern: re.Pattern[str]) -> list[str]:
    """Return the columns with such a header that would cost few records for want of a value."""
    return [t for t in _titled(sheet, pattern) if len(sheet.sampled(t)) > 0.9 * len(sheet.sample)]


def _span(sheet: Sheet, title: str) -> float:
    read = (cells.number(cell, ".") or cells.number(cell, ",") for cell in sheet.sampled(title))
    values = [value for value in read if value is not None] or [0.0]
    return max(values) - min(values)


def looks_like_records(path: Path) -> bool:
    """Say whether a file holds records. One that cannot be opened is left to the reader."""
    with suppress(InputError):
        return any(map(_holds_records, sheets_of([path], RecordSet(USUAL_NAME, Config()))))
    return False


def _holds_records(sheet: Sheet) -> bool:
    """Say whether a table has rows for hauls, trips or squares, and not for years or fleets."""
    dated = _times(sheet)
    if not dated or not ((_catches(sheet) and _efforts(sheet)) or _rates(sheet)):
        return False
    per_year = len(sheet.sample) / max(len(set(map(times.year_of, next(iter(dated.values()))))), 1)
    named = (vessel_column(sheet), *_titled(sheet, _LATITUDE))
    variety = max((len(set(sheet.sampled(title))) for title in named if title), default=0)
    if variety:
        return per_year > (2 if variety > 2 else _MONTHLY_ROWS)
    areas = max((len(set(sheet.sampled(title))) for title in _titled(sheet, _AREA)), default=0)
    keys = [
        at
        for at, title in enumerate(sheet.titles)
        if title in dated
        or headers.is_period(title)
        or says(title, words.GROUP)
        or not _is_numeric(sheet, title)
    ]
    repeats = len({tuple(map(row.at, keys)) for row in sheet.sample}) < 0.95 * len(sheet.sample)
    return per_year > _MONTHLY_ROWS and (repeats or areas > 4)


def with_roles(record_set: RecordSet, sheet: Sheet) -> RecordSet:
    """Return the set with its year, catch and effort stated, and each column under its header."""
    stated = record_set.settings

    def title(key: str, name: str) -> str:
        meant = matching(name, sheet.titles)
        if len(meant) == 1 or (key == "factors" and not meant and name in PERIODS):
            return meant[0] if meant else name
        cause = "repeated_column" if meant else "no_column"
        known = [f'"{each}"' for each in sheet.titles if each]
        where = sheet.place.sheet or sheet.place.file
        values = {"name": name, "titles": known, "where": where}
        raise record_set.refuse(key, message(f"records.error.{cause}", **values))

    found: dict[str, Any] = {}
    for key in ("year", "catch", "effort", "vessel", "area", "factors", "smooth"):
        names = getattr(stated, key)
        if isinstance(names, Squares):
            found[key] = {
                axis: title(key, getattr(names, axis)) for axis in ("latitude", "longitude")
            }
        elif names is not None:
            found[key] = (
                title(key, names) if isinstance(names, str) else [title(key, n) for n in names]
            )
    found = _plain_roles(found, record_set, sheet) | found
    terms = [found.get(key) for key in ("year", "catch", "vessel", "area")]
    used = [each for each in terms + found["factors"] + found["smooth"] if isinstance(each, str)]
    for name in used:
        if used.count(name) > 1 or (name == found["catch"] and name in found["effort"]):
            cause = message("records.error.two_roles", name=name)
            raise record_set.config.refuse(["records", record_set.name], cause)
    return record_set.stating(**found)


def _plain_roles(found: dict[str, Any], record_set: RecordSet, sheet: Sheet) -> dict[str, Any]:
    """Return the year, catch and effort that the headers name, or ask which they are."""
    rates, efforts = _rates(sheet), [e for e in _efforts(sheet) if e != found.get("catch")]
    is_rate = found.get("effort", efforts) == [] or found.get("catch") in rates
    candidates: dict[str, list[Any]] = {
        "year": list(_times(sheet))[:1],
        "catch": (is_rate and rates) or _catches(sheet) or rates,
    }
    plain: dict[str, Any] = {}
    for role in ("year", "catch", "effort"):
        if role == "effort":
            candidates[role] = [False] if (found | plain)["catch"] in rates else efforts
        if role not in found:
            plain[role] = _only(role, candidates[role], record_set, sheet)
    effort = plain.get("effort")
    return plain | {"effort": [effort] if effort else []}


def _only(role: str, candidates: list[Any], record_set: RecordSet, sheet: Sheet) -> Any:
    if len(candidates) == 1:
        return candidates[0]
    choices: list[Choice] = [
        record_set.choice(message("records.choice.column", title=title), **{role: title})
        for title in candidates or filter(None, sheet.titles)
    ]
    if role == "effort" and candidates:
        choices.append(record_set.choice(message("records.choice.product"), effort=candidates))
    elif role == "effort":
        choices.append(record_set.choice(message("records.choice.rate"), effort=False))
    raise record_set.config.ask(message(f"records.ask.{role}"), sheet.place, *choices)
