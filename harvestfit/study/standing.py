"""Which stocks have current results, and making ``results/`` say so."""

import hashlib
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import harvestfit
from harvestfit.files import write_whole
from harvestfit.results.manifest import MANIFEST, Manifest, signature
from harvestfit.results.publishing import clear_drafts
from harvestfit.results.stored import OUTDATED
from harvestfit.study import work
from harvestfit.study.stocks import INDEX_FILES, RESULTS, Entry, find_stocks

_WAITING = "Not assessed from its present files. `harvestfit run` brings it up to date."
_REMOVED = "The stock is no longer in data/."
_INDEX_STAMP = work.PRIVATE / "index"


@dataclass(frozen=True)
class Standing:
    """A study at one moment: its stocks, and why each that lacks current results lacks them."""

    study: Path
    entries: list[Entry]
    lacking: dict[str, str]

    @classmethod
    def of(cls, study: Path) -> "Standing":
        entries = find_stocks(study)
        lacking = {e.name: _cause(study, e) for e in entries if not _is_current(study, e)}
        return cls(study, entries, lacking)

    @property
    def finished(self) -> list[str]:
        return [entry.name for entry in self.entries if entry.name not in self.lacking]

    @property
    def shown(self) -> bool:
        """Whether the index page is there, and says just this."""
        stamp = self.study / _INDEX_STAMP
        return stamp.is_file() and stamp.read_bytes() == self._index_digest()

    def settle(self) -> None:
        """Bring the work folder, the markers and the index into line. Write only what differs."""
        unfinished = {entry.key for entry in self.entries if entry.name in self.lacking}
        work.prune(self.study, {entry.key for entry in self.entries}, unfinished)
        for home in (self.study / RESULTS, *(self.study / e.results for e in self.entries)):
            clear_drafts(home)
        try:
            self._mark_folders()
        finally:
            if not self.shown:
                self._write_index()

    def _mark_folders(self) -> None:
        finished = set(self.finished)
        for folder in (self.study / RESULTS).glob("[!.]*/"):
            if folder.name in finished:
                (folder / OUTDATED).unlink(missing_ok=True)
            elif folder.name in self.lacking and (folder / "summary.json").exists():
                _mark(folder, self.lacking[folder.name])
            elif Manifest.read(folder).fingerprint:
                _mark(folder, self.lacking.get(folder.name, _REMOVED))

    def _write_index(self) -> None:
        """If the new index cannot be written, no index is better than the old one."""
        results = self.study / RESULTS
        results.mkdir(exist_ok=True)
        try:
            from harvestfit.report.portfolio import write_portfolio

            write_portfolio(results, self.finished, self.lacking)
        except BaseException:
            for name in INDEX_FILES:
                (results / name).unlink(missing_ok=True)
            raise
        (self.study / work.PRIVATE).mkdir(exist_ok=True)
        write_whole(self.study / _INDEX_STAMP, self._index_digest())

    def _index_digest(self) -> bytes:
        files = (*INDEX_FILES, *(f"{name}/{MANIFEST}" for name in self.finished))
        signatures = [signature(self.study / RESULTS / file) for file in files]
        facts = [harvestfit.__version__, self.finished, self.lacking, signatures]
        return hashlib.sha256(ascii(facts).encode()).hexdigest().encode()


def _is_current(study: Path, entry: Entry) -> bool:
    manifest = Manifest.read(study / entry.results)
    return manifest.fingerprint == entry.fingerprint and manifest.matches(study / entry.results)


def _cause(study: Path, entry: Entry) -> str:
    failure = work.failure_of(study, entry.key)
    return failure.cause if failure else entry.problem or _WAITING


def _mark(folder: Path, cause: str) -> None:
    """Write the marker in place: on a full disk an empty one still does its job."""
    marker = folder / OUTDATED
    text = f"The results in this folder are out of date. Do not use them.\n\n{cause}\n".encode(
        errors="replace"
    )
    with suppress(OSError):
        if marker.read_bytes() == text:
            return
    marker.write_bytes(text)
