"""Finding a study's stocks, and the fingerprint of all that decides each one's results."""

import hashlib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

import harvestfit
from harvestfit.errors import InputError
from harvestfit.files import folded
from harvestfit.ingest import TABLE_SUFFIXES

DATA, RESULTS = Path("data"), Path("results")
INDEX_FILES = ("index.html", "portfolio.csv")

_SETTINGS = ".toml"
_TAKEN = (*INDEX_FILES, "readme.md")


@dataclass(frozen=True)
class Entry:
    """A stock in ``data/``, not yet read. Its paths start from the study's folder.

    ``problem`` says why its files, by their names alone, do not make one stock.
    """

    name: str
    files: tuple[Path, ...]
    fingerprint: str
    problem: str | None = None

    @property
    def source(self) -> Path:
        """The table, or the settings if there is none."""
        return min(self.files, key=lambda file: file.suffix == _SETTINGS)

    @property
    def results(self) -> Path:
        return RESULTS / self.name

    @property
    def key(self) -> str:
        """The name that Snakemake sees: safe in any shell, and new whenever the inputs are.

        >>> Entry("-Añil $(x)", (), "0123456789abcdef0123").key
        'anil_x-0123456789abcdef'
        """
        letters = unicodedata.normalize("NFKD", self.name).encode("ascii", "ignore").decode()
        words = "_".join(re.findall("[a-z0-9]+", letters.lower()))
        return f"{words[:40] or 'stock'}-{self.fingerprint[:16]}"


def find_stocks(study: Path) -> list[Entry]:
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
        Entry(name, tuple(files), fingerprint(study, name, files), _problem(files))
        for files in alike.values()
        for name in dict.fromkeys(file.stem for file in files)
    ]


def fingerprint(study: Path, name: str, files: Sequence[Path]) -> str:
    """Hash the version, the names and the content. File times play no part."""
    contents = [(file.name, _digest(study / file)) for file in files]
    return hashlib.sha256(ascii([harvestfit.__version__, name, contents]).encode()).hexdigest()


def choose(entries: Sequence[Entry], names: Sequence[str]) -> list[Entry]:
    """Return the stocks that are named, by stem or by file, or all of them if none is."""
    known = {
        label: entry
        for entry in entries
        for file in entry.files
        for label in (file.name, str(file))
    } | {entry.name: entry for entry in entries}
    for name in names:
        if name not in known:
            stems = {folded(entry.name): entry.name for entry in entries}
            nearest = get_close_matches(folded(name), stems, n=1, cutoff=0)
            hint = f'Did you mean "{stems[nearest[0]]}"?' if nearest else "The folder has none."
            raise InputError(f'There is no stock "{name}" in {DATA}/. {hint}')
    return list(dict.fromkeys(known[name] for name in names) or entries)


def _is_input(path: Path) -> bool:
    """Pass over hidden files, Office's lock files, a README, folders and other kinds of file."""
    return (
        path.suffix.lower() in (*TABLE_SUFFIXES, _SETTINGS)
        and not path.name.startswith((".", "~$"))
        and folded(path.stem) != "readme"
        and (path.is_file() or not path.exists())  # The reader names a broken link.
    )


def _digest(file: Path) -> str | None:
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
