"""The files that a stock's jobs hand on, and whether they still follow from its data."""

import json
import os
import shutil
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path

import harvestfit
from harvestfit.errors import InputError
from harvestfit.files import write_whole
from harvestfit.ingest.config import Config, load_config
from harvestfit.ingest.scenarios import scenario_config, scenarios_of
from harvestfit.results.manifest import Manifest
from harvestfit.settings.scenarios import Scenario
from harvestfit.study.stocks import StockFiles, digest_of, hash_of, wildcard_for

PRIVATE = Path(".harvestfit")
WORK, LOGS, BENCHMARKS = PRIVATE / "work", PRIVATE / "logs", PRIVATE / "benchmarks"

_LABELS = {"name", "unit", "source", "language"}
_MANAGEMENT = {"risk", "rules", "economics"}
_FITTING = {"model", "priors", "sampler", "curve", "seed", "scenario", "grid"}
_UNUSED_SETTINGS = {
    "ingest": _LABELS | _MANAGEMENT | _FITTING,
    "scenario": _LABELS | _MANAGEMENT | {"curve"},
    "fit": _LABELS | _MANAGEMENT,
    "risk": _LABELS,
}
"""What cannot change each stage's files. A new section reruns every stage until it is listed."""


def stage_of(scenario: str) -> str:
    return f"scenario/{wildcard_for(scenario)}"


def target_of(stock: StockFiles) -> Path:
    """Return the file to ask Snakemake for. A name with a stand-in cannot be in a rule's path."""
    plain = stock.wildcard == stock.name
    return stock.results / "report.html" if plain else WORK / stock.wildcard / "published"


@dataclass(frozen=True)
class Failure:
    """Why a stock has no results, and whether its files are to blame."""

    cause: str
    bad_input: bool


@dataclass(frozen=True)
class Work:
    """One stock's work folder. Each stage has a folder in it, with a record of what it wrote."""

    study: Path
    stock: StockFiles
    _due: dict[str, bool] = field(default_factory=dict)

    @property
    def folder(self) -> Path:
        return self.study / WORK / self.stock.wildcard

    @cached_property
    def config(self) -> Config:
        return load_config(None, [self.study / self.stock.source])

    @cached_property
    def scenarios(self) -> dict[str, Scenario]:
        """Each scenario, by its stage. Where the settings are wrong, a job will say so."""
        try:
            return {stage_of(each.name): each for each in scenarios_of(self.config)}
        except InputError:
            return {}

    def key(self, stage: str) -> str:
        """Hash all that decides a stage's files: the version, the table and its own settings."""
        if stage == "report" or self.stock.problem:
            return self.stock.fingerprint
        try:
            config = self.config
            if stage in self.scenarios:
                config = scenario_config(config, self.scenarios[stage])
            settings = config.settings.model_dump(exclude=_UNUSED_SETTINGS[stage.split("/")[0]])
        except InputError:
            return self.stock.fingerprint  # The ingest job will say what is wrong.
        return hash_of([harvestfit.__version__, stage, self.stock.table_digests, settings])

    @cached_property
    def published(self) -> bool:
        """Whether ``results/`` holds whole results for the stock's present files."""
        results = self.study / self.stock.results
        manifest = Manifest.read(results)
        return manifest.fingerprint == self.stock.fingerprint and manifest.matches(results)

    def is_due(self, stage: str) -> bool:
        if stage not in self._due:
            self._due[stage] = not self.published and self._current_files(stage) is None
        return self._due[stage]

    def _current_files(self, stage: str) -> list[Path] | None:
        """Return a stage's files, unless they are missing, damaged or made from other inputs."""
        record = Manifest.read(self.folder / stage)
        files = {self.folder / stage / name: digest for name, digest in record.files.items()}
        if record.fingerprint != self.key(stage):
            return None
        return list(files) if all(digest_of(f) == digest for f, digest in files.items()) else None

    def read(self, *stages: str) -> dict[str, bytes]:
        """Return the content of these stages' files, by name."""
        content: dict[str, bytes] = {}
        for stage in stages:
            if (files := self._current_files(stage)) is None:
                raise OSError(f"{self.stock.source} or its settings changed during the run")
            content |= {file.name: file.read_bytes() for file in files}
        return content

    def write(self, stage: str, files: dict[str, bytes]) -> None:
        (self.folder / stage).mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            write_whole(self.folder / stage / name, content)
        self._record(stage)

    def _record(self, stage: str) -> None:
        digests = {file.name: digest_of(file) for file in (self.folder / stage).glob("[!.]*")}
        Manifest(digests, self.key(stage)).write(self.folder / stage)

    def share_posterior(self) -> None:
        """Make the fit's posterior a second name for the published one, which holds all of it."""
        link = self.folder / "fit" / ".link"
        with suppress(OSError):  # A disk without hard links keeps both copies.
            link.unlink(missing_ok=True)
            os.link(self.study / self.stock.results / "posterior.nc", link)
            link.replace(link.with_name("posterior.nc"))
            self._record("fit")

    def drop_old_scenarios(self) -> None:
        for folder in self.folder.glob("scenario/*/"):
            if f"scenario/{folder.name}" not in self.scenarios:
                shutil.rmtree(folder, ignore_errors=True)

    @property
    def _failure_file(self) -> Path:
        return self.folder / "failure.json"

    @property
    def failure(self) -> Failure | None:
        """Why the last try on the stock's present files failed, if it did."""
        try:
            return Failure(**json.loads(self._failure_file.read_bytes())[self.stock.fingerprint])
        except (OSError, ValueError, LookupError, TypeError):
            return None

    def record_failure(self, failure: Failure | None) -> None:
        self._failure_file.unlink(missing_ok=True)
        if failure is not None:
            with suppress(OSError):  # A full disk has no room for the cause.
                record = {self.stock.fingerprint: asdict(failure)}
                write_whole(self._failure_file, json.dumps(record))
