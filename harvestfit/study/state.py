"""Which stocks have current results, and making ``results/`` say so."""

import os
import shutil
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import harvestfit
from harvestfit.errors import InputError
from harvestfit.files import write_whole
from harvestfit.results.edited import set_aside
from harvestfit.results.manifest import MANIFEST, Manifest, signature
from harvestfit.results.outdated import mark, unmark
from harvestfit.results.publishing import clear_drafts
from harvestfit.study.stocks import INDEX_FILES, RESULTS, find_stocks, hash_of
from harvestfit.study.work import LOGS, PRIVATE, WORK, Work

_WAITING = "Not assessed from its present files. `harvestfit run` brings it up to date."
_REMOVED = "The stock is no longer in data/."
_INDEX_MARKS = {
    "index.html": (b'<link rel="icon" href="data:,">', b"#stocks"),
    "portfolio.csv": (b"stock,name,verdict,year,",),
}
_INDEX_STAMP = PRIVATE / "index"


@dataclass(frozen=True)
class StudyState:
    """A study at one moment: each stock's work, and why any lacks current results, by name."""

    study: Path
    works: dict[str, Work]
    lacking: dict[str, str]

    @classmethod
    def of(cls, study: Path) -> "StudyState":
        works = {stock.name: Work(study, stock) for stock in find_stocks(study)}
        return cls(study, works, {n: _cause(w) for n, w in works.items() if not w.published})

    @property
    def finished(self) -> list[str]:
        return [name for name in self.works if name not in self.lacking]

    @property
    def shown(self) -> bool:
        """Whether the index page is there, and says just this."""
        stamp = self.study / _INDEX_STAMP
        return stamp.is_file() and stamp.read_bytes() == self._index_digest()

    def settle(self) -> None:
        """Bring the work folder, the markers and the index into line. Write only what differs."""
        self._clear_leftovers()
        try:
            self._mark_folders()
        finally:
            if not self.shown:
                self._write_index()

    def _clear_leftovers(self) -> None:
        """Drop the private files of stocks that are gone, and what killed jobs left behind."""
        known = {work.stock.wildcard for work in self.works.values()}
        for home in (WORK, LOGS):
            for folder in (self.study / home).glob("*/"):
                if folder.name not in known:
                    shutil.rmtree(folder, ignore_errors=True)
        clear_drafts(self.study / RESULTS)
        for name in self.works:
            clear_drafts(self.study / RESULTS / name)
            with suppress(OSError):
                (self.study / RESULTS / name).rmdir()

    def _mark_folders(self) -> None:
        finished = set(self.finished)
        for folder in (self.study / RESULTS).glob("[!.]*/"):
            if folder.name in finished:
                unmark(folder)
            elif folder.name in self.lacking and (folder / "summary.json").exists():
                mark(folder, self.lacking[folder.name])
            elif Manifest.read(folder).fingerprint:
                mark(folder, self.lacking.get(folder.name, _REMOVED))

    def _write_index(self) -> None:
        """If the new index cannot be written, no index is better than the old one."""
        results = self.study / RESULTS
        check_index_room(self.study)
        results.mkdir(exist_ok=True)
        try:
            from harvestfit.report.portfolio import write_portfolio

            write_portfolio(results, self.finished, self.lacking)
        except BaseException:
            set_aside(results / "portfolio.xlsx")
            for name in INDEX_FILES:
                (results / name).unlink(missing_ok=True)
            raise
        (self.study / PRIVATE).mkdir(exist_ok=True)
        write_whole(self.study / _INDEX_STAMP, self._index_digest())

    def _index_digest(self) -> bytes:
        files = (*INDEX_FILES, *(f"{name}/{MANIFEST}" for name in self.finished))
        signatures = [signature(self.study / RESULTS / file) for file in files]
        facts = [harvestfit.__version__, self.finished, self.lacking, signatures]
        return hash_of(facts).encode()


def check_index_room(study: Path) -> None:
    """Refuse a study in which the index would replace a file that harvestfit did not write.

    Its own are known by their content, since the private folder may have been deleted.
    """
    results = study / RESULTS
    if os.path.lexists(results) and not results.is_dir():
        raise InputError(f"{results}: this is a file, and the results need a folder here. Move it.")
    taken = [
        str(path)
        for name, marks in _INDEX_MARKS.items()
        if os.path.lexists(path := results / name)
        and not (path.is_file() and all(mark in path.read_bytes() for mark in marks))
    ]
    if taken:
        raise InputError(
            f"{', '.join(taken)}: the list of all stocks would replace this, and harvestfit did "
            "not write it. Move or rename it."
        )


def _cause(work: Work) -> str:
    return work.failure.cause if work.failure else _WAITING
