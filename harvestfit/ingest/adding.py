"""Turning any files into a study's own: a table and a commented settings file for each stock."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from harvestfit.errors import InputError, Place
from harvestfit.ingest import gaps
from harvestfit.ingest.asking import fault, speaking
from harvestfit.ingest.assemble import assemble
from harvestfit.ingest.config import GivenSettings, load_config
from harvestfit.ingest.formats import format_of, plain
from harvestfit.ingest.headers import Kind, kind_of, says
from harvestfit.ingest.new_files import file_texts
from harvestfit.ingest.record import NoIndexError, Record
from harvestfit.ingest.roles.fleets import are_fleets
from harvestfit.ingest.sets import is_whole
from harvestfit.ingest.setting_errors import nearest
from harvestfit.ingest.sources import Source, open_files
from harvestfit.ingest.words import FLEET_FAMILIES
from harvestfit.settings.layers import Stated
from harvestfit.stock import Stock
from harvestfit.text import message

_RESERVED = re.compile(r"con|prn|aux|nul|com\d|lpt\d|index\.html|portfolio\.(csv|xlsx)|readme\.md")
_NAME_BYTES = 120
_PARTS = (Kind.CATCH, Kind.EFFORT, Kind.INDEX, Kind.ERROR)


@dataclass(frozen=True)
class NewStock:
    """A stock, and the text of its two files. One made from records alone has an empty table.

    ``copies`` has the content of its files of records, by their names under ``data/``.
    """

    stem: str
    stock: Stock
    table: str
    settings: str
    copies: dict[str, bytes] = field(default_factory=dict, kw_only=True)


@dataclass
class Batch:
    """The stocks to add. The others are ``skipped`` for want of an index, or ``failed``."""

    stocks: list[NewStock] = field(default_factory=list)
    skipped: dict[str, str] = field(default_factory=dict)
    failed: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class FoundStock:
    """A stock that the files hold, not yet read. ``key`` is its format's name for it, if any."""

    name: str
    key: str
    read: Callable[[], Record]
    source: Source


def prepare(
    paths: Sequence[Path],
    settings: GivenSettings,
    name: str | None,
    only: Sequence[str] = (),
    catch_only: bool = False,
    study: Path | None = None,
) -> Batch:
    """Read the stocks in the files, or ``only`` some of them. Nothing is written.

    Of many stocks, those with catches alone are skipped unless they are named, or ``catch_only``
    is set. That also lets a stock with too little of an index go on without it.
    """
    stocks = find_stocks(paths, settings, study)
    config = stocks[0].source.config
    with speaking(config.settings.language):
        for wanted in only:
            if wanted not in (names := [each.name for each in stocks]):
                raise fault(
                    Place("--stock"), "stock.absent", name=wanted, hint=nearest(wanted, names)
                )
        stocks = [each for each in stocks if not only or each.name in only]
        if len(stocks) == 1:
            each = stocks[0] if name is None else replace(stocks[0], name=name)
            return Batch([fittable(each, each.read(), catch_only)])
        if name is not None:
            raise fault(Place("--name"), "stock.one_name", count=len(stocks))
        if config.settings.name and config.home == stocks[1].source.config.home:
            raise config.refuse(["name"], message("misset.one_name", count=len(stocks)))
    batch = Batch()
    for each in stocks:
        try:
            record = _one_of_many(each.read())
            if not only and "species_group" in record.config.settings.caveats:
                raise NoIndexError(message("formats.fishstat.group"))
            if not (only or catch_only or record.has_abundance):
                unused = [note for note in record.notes if note.key == "reading.ram.others"]
                raise NoIndexError(message("faults.stock.no_index", unused=unused))
            batch.stocks.append(fittable(each, record, catch_only))
        except InputError as error:
            reasons = batch.skipped if isinstance(error, NoIndexError) else batch.failed
            reasons[each.name] = error.render(each.source.config.settings.language).strip()
    return batch


def fittable(candidate: FoundStock, record: Record, catch_only: bool) -> NewStock:
    """Return a record's stock. With ``catch_only``, too short an index is left out."""
    try:
        return _new_stock(candidate, record)
    except NoIndexError:
        if not catch_only:
            raise
    config = record.config.holding(record.config.given() | {"index": {}})
    notes = (*record.notes, message("reading.short_index"))
    bare = replace(record, config=config, effort={}, indices={}, errors={}, notes=notes)
    return _new_stock(candidate, bare)


def find_stocks(
    paths: Sequence[Path], settings: GivenSettings, study: Path | None, under: Stated | None = None
) -> list[FoundStock]:
    """Return the stocks in the files: those of each if each is whole, and else of all together.

    The given settings are laid over any ``under`` them.
    """
    for path in (path for path in paths if path.suffix.lower() == ".toml"):
        raise fault(Place(str(path)), "file.settings_added")
    # Files that are named for fleets are parts of one stock, even if each has its own effort.
    if len(paths) > 1 and not are_fleets([path.stem for path in paths]):
        with suppress(InputError):  # The settings may suit the files only together.
            opened = {p: open_files([p], load_config(settings, [p], study, under)) for p in paths}
            if all(map(_stands_alone, opened.values())):
                return [each for path, own in opened.items() for each in _found(own, path.stem)]
    config = load_config(settings, paths, study, under)
    with speaking(config.settings.language):
        name = shared_name(paths) if len(paths) > 1 else paths[0].stem
        return _found(open_files(paths, config), name)


def _found(source: Source, name: str) -> list[FoundStock]:
    stocks = format_of(source).stocks(source)
    return [FoundStock(key or name, key, read, source) for key, read in stocks.items()]


def _stands_alone(source: Source) -> bool:
    if format_of(source) is plain:
        return any(is_whole(table, source.config) for table in source.tables)
    return bool(format_of(source).stocks(source))


def shared_name(paths: Sequence[Path]) -> str:
    """Name a stock by what its files' names say besides their part, or else by their folder."""
    words = re.split(r"[-_. ]+|(?<=[a-z])(?=[A-Z])", paths[0].stem)
    rest = [word for word in words if kind_of(word) not in _PARTS and not _is_fleet(word)]
    return "-".join(rest) or paths[0].resolve().parent.name or "stock"


def _is_fleet(word: str) -> bool:
    return any(says(word, family) for family in FLEET_FAMILIES)


def _one_of_many(record: Record) -> Record:
    """Apply a shared ``missing_catch`` only to the stocks that miss a catch."""
    stated = record.config.given()
    if not gaps.lacks_any(record.catch, record.config):
        stated.get("table", {}).pop("missing_catch", None)
    return replace(record, config=record.config.holding(stated))


def file_stem(name: str) -> str:
    """Make a name safe as a file's on any system, and keep it if it is.

    >>> file_stem("Merluza común"), file_stem("../cod 3/4"), file_stem("NUL")
    ('Merluza común', 'cod 3_4', 'NUL_')
    """
    stem = re.sub(r"[^\w .,+()-]", "_", unicodedata.normalize("NFC", name))
    stem = stem.encode()[:_NAME_BYTES].decode(errors="ignore").lstrip("._-+ ").rstrip(". ")
    return stem + "_" if _RESERVED.fullmatch(stem.lower()) else stem or "stock"


def _new_stock(candidate: FoundStock, record: Record) -> NewStock:
    stem, stock = (
        file_stem(candidate.name),
        assemble(record, candidate.name, candidate.source.inputs),
    )
    is_renamed = stem != candidate.name and bool(candidate.name.strip())
    return NewStock(stem, stock, *file_texts(record, stock, with_name=is_renamed))
