"""Where a stock's history is, and adding a folder to it."""

import os
import re
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from harvestfit.files import writing_in

HISTORY = "history"


@dataclass(frozen=True)
class History:
    """The history of the stock whose files in the ``study`` have this ``name``."""

    study: Path
    name: str

    @classmethod
    def of_file(cls, file: Path) -> "History | None":
        """Return the history of a table or settings file, if it is in a study's ``data/``."""
        if file.absolute().parent.name != "data":
            return None
        return cls(Path(os.path.normpath(file.parent / os.pardir)), file.stem)

    @property
    def folder(self) -> Path:
        return self.study / HISTORY / self.name

    @property
    def results(self) -> Path:
        return self.study / "results" / self.name

    def years(self) -> dict[int, Path]:
        """Return the whole assessment of each advice year, oldest first.

        A year that was kept twice has the folders ``2021`` and ``2021-2``, and the later counts.
        """
        return {numbers[0]: folder for numbers, folder in _numbered(self.folder)}

    def runs(self) -> list[Path]:
        """Return the record of each assessment, oldest first."""
        return [folder for _, folder in _numbered(self.folder / "runs")]

    def versions(self) -> list[Path]:
        """Return the folders that hold the stock's earlier files, oldest first."""
        return [folder for _, folder in _numbered(self.folder / "files")]

    def add_year(self, year: int, source: Path, leaving_out: tuple[str, ...]) -> Path:
        """Copy a results folder under its advice year, and return the copy."""
        places = (self.folder / (f"{year}-{n}" if n > 1 else str(year)) for n in count(1))
        place = next(place for place in places if not place.exists())
        with _appearing(place) as draft:
            shutil.copytree(source, draft, True, shutil.ignore_patterns(*leaving_out))
        return place

    def add_run(self, files: Mapping[str, bytes]) -> Path:
        return _add_numbered(self.folder / "runs", files)

    def add_version(self, files: Mapping[str, bytes]) -> Path:
        return _add_numbered(self.folder / "files", files)


def holds(folder: Path, files: Mapping[str, bytes]) -> bool:
    """Say whether a folder has these files, byte for byte."""
    return all(
        (folder / name).is_file() and (folder / name).read_bytes() == content
        for name, content in files.items()
    )


def _numbered(home: Path) -> list[tuple[list[int], Path]]:
    """Return the folders whose names are numbers, such as 2021 or 2021-2, in their order."""
    found = (folder for folder in home.glob("*/") if re.fullmatch(r"\d+(-\d+)?", folder.name))
    return sorted(([int(part) for part in folder.name.split("-")], folder) for folder in found)


def _add_numbered(home: Path, files: Mapping[str, bytes]) -> Path:
    last = max((numbers[0] for numbers, _ in _numbered(home)), default=0)
    place = home / f"{last + 1:03}"
    with _appearing(place) as draft:
        draft.mkdir()
        for name, content in files.items():
            (draft / name).write_bytes(content)
    return place


@contextmanager
def _appearing(place: Path) -> Iterator[Path]:
    """Give a hidden name for a new folder, and rename it to ``place`` once it is whole."""
    draft = place.with_name(f".draft-{place.name}")
    place.parent.mkdir(parents=True, exist_ok=True)
    shutil.rmtree(draft, ignore_errors=True)  # A writer that was killed has left it.
    try:
        with writing_in(place.parent):
            yield draft
        draft.rename(place)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
