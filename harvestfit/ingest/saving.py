"""Writing new and updated stocks into a study's ``data/``, and losing nothing that is there."""

from collections.abc import Sequence
from pathlib import Path

from harvestfit.errors import InputError, Place
from harvestfit.files import folded, write_whole
from harvestfit.ingest.adding import NewStock
from harvestfit.ingest.editing import check_unchanged, replace_files, stamp_of
from harvestfit.ingest.sources import TABLE_SUFFIXES
from harvestfit.ingest.updating import Update
from harvestfit.text import message


def save(
    stocks: Sequence[NewStock], study: Path, sources: Sequence[Path], force: bool
) -> dict[str, Path | None]:
    """Write every stock's files, or refuse before writing any.

    Return, by each stock's stem, the folder that keeps the files which it had, if any changed.
    """
    _check_room(stocks, study / "data", sources)
    for new in stocks:
        check_unchanged(study, new.stem, stamp_of(new.replaces if isinstance(new, Update) else {}))
    doubtful = [new for new in stocks if isinstance(new, Update) and new.needs_force]
    if doubtful and not force:
        first, *others = (_refusal(update, study / "data") for update in doubtful)
        raise InputError(first.cause, first.place, others)
    for file, content in (copy for new in stocks for copy in new.copies.items()):
        (study / "data" / file).parent.mkdir(parents=True, exist_ok=True)
        write_whole(study / "data" / file, content)
    return {new.stem: replace_files(study, new.stem, _files_of(new)) for new in stocks}


def _files_of(new: NewStock) -> dict[str, bytes]:
    """Return a stock's files by name. Settings that need no edit stay byte for byte."""
    files = dict(new.replaces) if isinstance(new, Update) else {}
    if new.table:
        files[f"{new.stem}.csv"] = new.table.encode()
    if not isinstance(new, Update) or new.edits_settings:
        files[f"{new.stem}.toml"] = new.settings.encode()
    return files


def _refusal(update: Update, data: Path) -> InputError:
    if update.clash:
        return InputError(message("years.save.clash", clash=update.clash))
    key = "years.save.unreadable" if update.change is None else "years.save.revised"
    return InputError(message(key), Place(f"{data / update.stem}.csv"))


def _check_room(stocks: Sequence[NewStock], data: Path, sources: Sequence[Path]) -> None:
    """Refuse stocks that would share a file, or be the same stock as a file of another name."""
    for parent in (data, *data.parents):
        if parent.exists() and not parent.is_dir():
            raise InputError(message("years.save.not_a_folder"), Place(str(parent)))
    existing: dict[str, list[Path]] = {}
    for path in sorted(data.iterdir()) if data.is_dir() else ():
        if path.suffix.lower() in (*TABLE_SUFFIXES, ".toml"):
            existing.setdefault(folded(path.stem), []).append(path)
    seen: dict[str, int] = {}
    for at, new in enumerate(stocks):
        if (first := seen.setdefault(folded(new.stem), at)) != at:
            names = {"one": stocks[first].stock.name, "other": new.stock.name}
            raise InputError(message("years.save.twins", **names), Place(f"{data / new.stem}.csv"))
        for path in existing.get(folded(new.stem), ()):
            if path.is_file() and any(path.samefile(source) for source in sources):
                raise InputError(message("years.save.in_the_study"), Place(str(path)))
            if path.name not in (f"{new.stem}.csv", f"{new.stem}.toml") or path.is_dir():
                raise InputError(message("years.save.rival", stem=new.stem), Place(str(path)))
