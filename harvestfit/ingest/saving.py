"""Writing new stocks into a study's ``data/``, without losing anything that is there."""

from collections.abc import Sequence
from pathlib import Path

from harvestfit.errors import InputError
from harvestfit.files import folded, write_whole
from harvestfit.ingest.adding import NewStock
from harvestfit.ingest.sources import TABLE_SUFFIXES


def save(stocks: Sequence[NewStock], folder: Path, sources: Sequence[Path], force: bool) -> None:
    """Write every stock's two files, or refuse before writing any."""
    for parent in (folder, *folder.parents):
        if parent.exists() and not parent.is_dir():
            raise InputError(f"{parent}: this is a file, not a folder. Give a study with --dir.")
    existing: dict[str, list[Path]] = {}
    for path in sorted(folder.iterdir()) if folder.is_dir() else ():
        if path.suffix.lower() in (*TABLE_SUFFIXES, ".toml"):
            existing.setdefault(folded(path.stem), []).append(path)
    seen: dict[str, NewStock] = {}
    for new in stocks:
        if (twin := seen.setdefault(folded(new.stem), new)) is not new:
            raise InputError(
                f'The stocks "{twin.stock.name}" and "{new.stock.name}" would share the file '
                f"{folder / new.stem}.csv, as case does not count. Rename one, or add them one "
                "at a time with --stock and --name."
            )
        for path in existing.get(folded(new.stem), ()):
            _check_replaceable(path, new.stem, sources, force)
    folder.mkdir(parents=True, exist_ok=True)
    for new in stocks:
        write_whole(folder / f"{new.stem}.toml", new.settings)
        write_whole(folder / f"{new.stem}.csv", new.table)


def _check_replaceable(path: Path, stem: str, sources: Sequence[Path], force: bool) -> None:
    if path.is_file() and any(path.samefile(source) for source in sources):
        raise InputError(
            f"{path} is already in the study, and needs no adding. To replace it with a tidy "
            "table, move it out of data/ first."
        )
    if path.name not in (f"{stem}.csv", f"{stem}.toml") or path.is_dir():
        raise InputError(
            f"{path} already exists, and would be the same stock as {stem}.csv. "
            "Remove it, or choose another name with --name."
        )
    if not force:
        raise InputError(
            f"{path} already exists. Replace it with --force, or choose another name with --name."
        )
