"""Finding the stocks in a study's ``data/``, by the names of their files."""

import hashlib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path

from harvestfit.errors import InputError
from harvestfit.files import folded
from harvestfit.ingest import TABLE_SUFFIXES

DATA, RESULTS = Path("data"), Path("results")
INDEX_FILES = ("index.html", "portfolio.csv", "portfolio.xlsx")

_SETTINGS = ".toml"
_TAKEN = (*INDEX_FILES, "readme.md")


@dataclass(frozen=True)
class StockFiles:
    """A stock in ``data/``, not yet read. Its ``files`` start from the ``study``'s folder.

    ``problem`` says why its files, by their names alone, do not make one stock.
    """

    study: Path
    name: str
    files: tuple[Path, ...]
    problem: str | None = None

    @property
    def source(self) -> Path:
        """The table, or the settings if there is none."""
        return min(self.files, key=lambda file: file.suffix == _SETTINGS)

    @property
    def results(self) -> Path:
        return RESULTS / self.name

    @property
    def wildcard(self) -> str:
        return wildcard_for(self.name)

    @cached_property
    def digests(self) -> dict[str, str | None]:
        """The SHA-256 of each file, by name. File times play no part in what is rebuilt."""
        return {file.name: digest_of(self.study / file) for file in self.files}

    @property
    def table_digests(self) -> dict[str, str | None]:
        return {name: d for name, d in self.digests.items() if not name.endswith(_SETTINGS)}


def find_stocks(study: Path) -> list[StockFiles]:
    """Return a stock for each name that a table or a settings file in ``data/`` has."""
    if not (study / DATA).is_dir():
        raise InputError(
            f"{study / DATA}: there is no such folder. Give a study with --dir, or start one with "
            "`harvestfit init DIR`."
        )
    alike: dict[str, list[Path]] = defaultdict(list)
    for path in sorted((study / DATA).iterdir()):
        if _is_input(path):
            alike[folded(path.stem)].append(DATA / path.name)
    return [
        StockFiles(study, name, tuple(files), _problem(files))
        for files in alike.values()
        for name in dict.fromkeys(file.stem for file in files)
    ]


def wildcard_for(name: str) -> str:
    """Return the name that Snakemake sees. One that it or a shell could misread gets a stand-in.

    >>> wildcard_for("Merluza común"), wildcard_for("-Añil $(x)")[:7]
    ('Merluza común', 'anil_x+')
    """
    if re.fullmatch(r"\w[\w .+-]{0,99}(?<![ .])", name):
        return name
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    words = "_".join(re.findall("[a-z0-9]+", letters.lower()))
    return f"{words[:40] or 'stock'}+{hash_of(name)[:8]}"


def hash_of(facts: object) -> str:
    return hashlib.sha256(ascii(facts).encode()).hexdigest()


def choose(stocks: Sequence[StockFiles], names: Sequence[str]) -> list[StockFiles]:
    """Return the stocks that are named, by stem or by file, or all of them if none is."""
    known = {
        label: stock for stock in stocks for file in stock.files for label in (file.name, str(file))
    } | {stock.name: stock for stock in stocks}
    for name in names:
        if name not in known:
            stems = {folded(stock.name): stock.name for stock in stocks}
            nearest = get_close_matches(folded(name), stems, n=1, cutoff=0)
            hint = f'Did you mean "{stems[nearest[0]]}"?' if nearest else "The folder has none."
            raise InputError(f'There is no stock "{name}" in {DATA}/. {hint}')
    return list(dict.fromkeys(known[name] for name in names) or stocks)


def _is_input(path: Path) -> bool:
    """Pass over hidden files, Office's lock files, a README, folders and other kinds of file."""
    return (
        path.suffix.lower() in (*TABLE_SUFFIXES, _SETTINGS)
        and not path.name.startswith((".", "~$"))
        and folded(path.stem) != "readme"
        and (path.is_file() or not path.exists())  # The reader names a broken link.
    )


def digest_of(file: Path) -> str | None:
    try:
        with file.open("rb") as content:
            return hashlib.file_digest(content, "sha256").hexdigest()
    except OSError:
        return None  # The reader says why.


def _problem(files: Sequence[Path]) -> str | None:
    listed = " and ".join(map(str, files))
    tables = [file for file in files if file.suffix.lower() != _SETTINGS]
    if len({file.stem for file in files}) > 1:
        return (
            f"{listed}: these names differ only by case, which many disks ignore. Spell them "
            "alike if they are one stock, or else rename one."
        )
    if len(tables) > 1:
        both = " and ".join(map(str, tables))
        return f"{both}: these are tables for the same stock. Remove or rename all but one."
    if odd := [file for file in files if file not in tables and file.suffix != _SETTINGS]:
        return f"{odd[0]}: a settings file ends in {_SETTINGS}, in lower case. Rename it."
    if folded(files[0].stem) in _TAKEN:
        return f"{listed}: {RESULTS / files[0].stem} is not free for a stock. Rename the stock."
    return None
