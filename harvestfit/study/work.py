"""One stock's work: what each stage's files follow from, and the folder where they are kept."""

import hashlib
import json
import os
import shutil
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path

import harvestfit
from harvestfit.errors import InputError
from harvestfit.files import write_whole
from harvestfit.history.folders import HISTORY, History
from harvestfit.history.memory import memory_digest
from harvestfit.ingest.config import Config, load_config
from harvestfit.ingest.scenario_settings import scenario_config, scenarios_of
from harvestfit.records.record_set import RecordSet, record_sets
from harvestfit.results.manifest import Manifest
from harvestfit.settings.scenarios import Scenario
from harvestfit.settings.stages import settings_for
from harvestfit.study.stocks import StockFiles, digest_of, hash_of, wildcard_for

PRIVATE = Path(".harvestfit")
WORK, LOGS = PRIVATE / "work", PRIVATE / "logs"


def stage_of(name: str, kind: str = "scenario") -> str:
    return f"{kind}/{wildcard_for(name)}"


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
    """One stock's work folder. Each stage has a folder in it, with a manifest of what it wrote."""

    study: Path
    stock: StockFiles

    @property
    def folder(self) -> Path:
        return self.study / WORK / self.stock.wildcard

    @property
    def history(self) -> History:
        return History(self.study, self.stock.name)

    @cached_property
    def config(self) -> Config:
        if self.stock.problem:
            raise InputError(self.stock.problem)
        return load_config(None, [self.study / self.stock.source])

    @cached_property
    def mistake(self) -> str | None:
        """What is wrong with the files' names or the settings, before any table is read."""
        try:
            _ = self.config
        except InputError as error:
            # Jobs name files from the study's folder, and the results must name no path outside.
            return str(error).replace(f"{self.study}{os.sep}" if self.study.parts else "", "")
        return None

    @cached_property
    def scenarios(self) -> dict[str, Scenario]:
        """Each scenario, by its stage. Where the settings are wrong, a job will say so."""
        try:
            return {stage_of(each.name): each for each in scenarios_of(self.config)}
        except InputError:
            return {}

    @cached_property
    def record_sets(self) -> dict[str, RecordSet]:
        """Each set of records, by the stage that standardises it."""
        sets = [] if self.mistake else record_sets(self.config)
        return {stage_of(each.name, "standardise"): each for each in sets}

    @cached_property
    def _record_digests(self) -> dict[str, str | None]:
        paths = (path for each in self.record_sets.values() for path in each.paths.items())
        return {file: digest_of(path) for file, path in paths}

    @cached_property
    def inputs(self) -> dict[str, str | None]:
        """A digest of everything but the settings that the stock is read from."""
        tables = self.stock.table_digests | self._record_digests
        return tables | {HISTORY: memory_digest(self.history, tables.values())}

    def key(self, stage: str) -> str:
        """Return a digest of all that decides a stage's files: code, inputs and its settings."""
        if stage in self.record_sets:
            stated = self.record_sets[stage].settings
            digests = [self._record_digests[file] for file in stated.file]
            return hash_of([harvestfit.__version__, stage, stated.model_dump(), digests])
        try:
            config = self.config
            if stage in self.scenarios:
                config = scenario_config(config, self.scenarios[stage])
            handed = settings_for(stage.split("/")[0], config.settings)
            settings = handed.model_dump(exclude_unset=True)
        except InputError:
            settings = None  # A job will say what is wrong.
        # The provenance has the digest of the stock's settings file, so a comment there counts.
        files = self.stock.digests if stage == "report" or settings is None else None
        return hash_of([harvestfit.__version__, stage, self.inputs, settings, files])

    @cached_property
    def fingerprint(self) -> str:
        """The digest that ``results/`` keeps of what the stock's results came from."""
        return self.key("report")

    @cached_property
    def published(self) -> bool:
        """Whether ``results/`` holds whole results for the stock's present files."""
        results = self.study / self.stock.results
        manifest = Manifest.read(results)
        return manifest.fingerprint == self.fingerprint and manifest.matches(results)

    def read(self, stage: str) -> dict[str, bytes] | None:
        """Return a stage's files, or ``None`` if they are missing, damaged or out of date."""
        manifest = Manifest.read(self.folder / stage)
        with suppress(OSError):
            files = {name: (self.folder / stage / name).read_bytes() for name in manifest.files}
            if manifest == self._manifest(stage, files):
                return files
        return None

    def write(self, stage: str, files: dict[str, bytes]) -> None:
        (self.folder / stage).mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            write_whole(self.folder / stage / name, content)
        self._manifest(stage, files).write(self.folder / stage)

    def _manifest(self, stage: str, files: dict[str, bytes]) -> Manifest:
        return Manifest(
            {name: hashlib.sha256(content).hexdigest() for name, content in files.items()},
            self.key(stage),
        )

    def drop_old_scenarios(self) -> None:
        for folder in self.folder.glob("scenario/*/"):
            if f"scenario/{folder.name}" not in self.scenarios:
                shutil.rmtree(folder, ignore_errors=True)

    @property
    def _failure_file(self) -> Path:
        return self.folder / "failure.json"

    @property
    def failure(self) -> Failure | None:
        """What is wrong with the settings, or why the last try on the present files failed."""
        if self.mistake:
            return Failure(self.mistake, bad_input=True)
        try:
            return Failure(**json.loads(self._failure_file.read_bytes())[self.fingerprint])
        except (OSError, ValueError, LookupError, TypeError):
            return None

    def record_failure(self, failure: Failure | None) -> None:
        self._failure_file.unlink(missing_ok=True)
        if failure is not None:
            with suppress(OSError):  # A full disk has no room for the cause.
                write_whole(self._failure_file, json.dumps({self.fingerprint: asdict(failure)}))
