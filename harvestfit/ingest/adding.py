"""Turning any files into a study's own: a table and a commented settings file for each stock."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from harvestfit.errors import InputError
from harvestfit.ingest.assemble import NoIndexError, assemble, catch_gaps
from harvestfit.ingest.config import load_config
from harvestfit.ingest.formats import format_of, plain
from harvestfit.ingest.headers import Kind, kind_of
from harvestfit.ingest.new_files import file_texts
from harvestfit.ingest.record import Record
from harvestfit.ingest.setting_errors import nearest
from harvestfit.ingest.sources import Source, is_whole, open_files
from harvestfit.stock import Stock
from harvestfit.text import message

_RESERVED = re.compile(r"con|prn|aux|nul|com\d|lpt\d|index\.html|portfolio\.(csv|xlsx)|readme\.md")
_NAME_BYTES = 120
_PARTS = (Kind.CATCH, Kind.EFFORT, Kind.INDEX, Kind.ERROR)


@dataclass(frozen=True)
class NewStock:
    """A stock, and the text of its two files."""

    stem: str
    stock: Stock
    table: str
    settings: str


@dataclass
class Batch:
    """The stocks to add. The others are ``skipped`` for want of an index, or ``failed``."""

    stocks: list[NewStock] = field(default_factory=list)
    skipped: dict[str, str] = field(default_factory=dict)
    failed: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class _Candidate:
    name: str
    read: Callable[[], Record]
    source: Source


def prepare(
    paths: Sequence[Path],
    settings: Path | None,
    name: str | None,
    only: Sequence[str] = (),
    catch_only: bool = False,
    study: Path | None = None,
) -> Batch:
    """Read the stocks in the files, or ``only`` some of them. Nothing is written.

    Of many stocks, those with catches alone are skipped unless they are named, or ``catch_only``
    is set. That also lets a stock with too little of an index go on without it.
    """
    stocks = _find(paths, settings, study)
    for wanted in only:
        if wanted not in (names := [each.name for each in stocks]):
            raise InputError(f'--stock: there is no stock "{wanted}". {nearest(wanted, names)}')
    stocks = [each for each in stocks if not only or each.name in only]
    if len(stocks) == 1:
        each = stocks[0] if name is None else replace(stocks[0], name=name)
        return Batch([_fittable(each, each.read(), catch_only)])
    if name is not None:
        raise InputError(
            f"--name names one stock, but the files hold {len(stocks)}. "
            "Leave it out, or choose one with --stock."
        )
    if (config := stocks[0].source.config).settings.name and config.home == stocks[
        1
    ].source.config.home:
        cause = f"this would name all {len(stocks)} stocks alike. Remove it, or use --stock."
        raise config.refuse(["name"], cause)
    batch = Batch()
    for each in stocks:
        try:
            record = _one_of_many(each.read())
            if not (only or catch_only or any([*record.indices.values(), *record.effort.values()])):
                raise NoIndexError(_why_skipped(record))
            batch.stocks.append(_fittable(each, record, catch_only))
        except NoIndexError as error:
            batch.skipped[each.name] = str(error)
        except InputError as error:
            batch.failed[each.name] = str(error)
    return batch


def _why_skipped(record: Record) -> str:
    unused = "".join(f" {note}" for note in record.notes if note.key == "reading.ram.others")
    return f"it has no index. To assess its catch alone, use --stock or --catch-only.{unused}"


def _fittable(candidate: _Candidate, record: Record, catch_only: bool) -> NewStock:
    try:
        return _new_stock(candidate, record)
    except NoIndexError:
        if not catch_only:
            raise
    config = record.config.holding(record.config.given() | {"index": {}})
    notes = (*record.notes, message("reading.short_index"))
    bare = replace(record, config=config, effort={}, indices={}, errors={}, notes=notes)
    return _new_stock(candidate, bare)


def _find(paths: Sequence[Path], settings: Path | None, study: Path | None) -> list[_Candidate]:
    """Take the files one by one if each is a whole table, and otherwise together."""
    for path in paths:
        if path.suffix.lower() == ".toml":
            raise InputError(
                f"{path}: this is a settings file. Give it with --settings; or, for a stock from "
                "[parameters] alone, copy it into data/."
            )
    try:
        opened = [
            (path, open_files([path], load_config(settings, [path], study))) for path in paths
        ]
        apart = len(paths) == 1 or all(_stands_alone(source) for _, source in opened)
    except InputError:
        if len(paths) == 1:
            raise
        apart = False  # The settings may suit the files only together. If not, this fails again.
    if not apart:
        opened = [(paths[0], open_files(paths, load_config(settings, paths, study)))]
    return [
        _Candidate(name or (path.stem if apart else _shared_name(paths)), read, source)
        for path, source in opened
        for name, read in format_of(source).stocks(source).items()
    ]


def _stands_alone(source: Source) -> bool:
    if format_of(source) is plain:
        return is_whole(source.tables[0], source.config)
    return bool(format_of(source).stocks(source))


def _shared_name(paths: Sequence[Path]) -> str:
    """Name a stock by what its files' names say besides their part, or else by their folder."""
    words = re.split(r"[-_. ]+|(?<=[a-z])(?=[A-Z])", paths[0].stem)
    rest = [word for word in words if kind_of(word) not in _PARTS]
    return "-".join(rest) or paths[0].resolve().parent.name or "stock"


def _one_of_many(record: Record) -> Record:
    """Apply a shared ``missing_catch`` only to the stocks that miss a catch."""
    stated = record.config.given()
    if not catch_gaps(record):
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


def _new_stock(candidate: _Candidate, record: Record) -> NewStock:
    stem, stock = (
        file_stem(candidate.name),
        assemble(record, candidate.name, candidate.source.inputs),
    )
    is_renamed = stem != candidate.name and bool(candidate.name.strip())
    return NewStock(stem, stock, *file_texts(record, stock, with_name=is_renamed))
