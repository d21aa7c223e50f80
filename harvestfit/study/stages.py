"""The stages of an assessment as the workflow does them, with their files in the work folder."""

import json
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from harvestfit import assessment
from harvestfit.ingest.asking import speaking
from harvestfit.ingest.crosscheck import check_settings
from harvestfit.records.record_set import RecordSet
from harvestfit.records.standardised import Standardised
from harvestfit.records.stocks import from_files, read_with
from harvestfit.results import writing
from harvestfit.results.series import stock_of
from harvestfit.results.writing import Files
from harvestfit.settings.stages import WITHHELD
from harvestfit.stock import Stock
from harvestfit.study.archiving import archived
from harvestfit.study.stocks import find_stocks
from harvestfit.study.warming import warm
from harvestfit.study.work import Work, stage_of


@dataclass
class Stages:
    """One stock's stages: ``standardise/NAME``, ``ingest``, ``scenario/NAME``, ``fit``, ``risk``
    and ``report``.
    """

    work: Work

    def make(self, stage: str) -> Files:
        """Do a stage, and return the files that it hands on. Its CPU time is one of them."""
        watch = assessment.Stopwatch(lambda step: print(f"{step}: started", flush=True))
        match stage:
            case "ingest":
                files = self._ingest(watch)
            case "fit":
                files = self._fit(watch)
            case "risk":
                files = self._risk(watch)
            case "report":
                files = self._publish(watch)
            case _ if stage in self.work.record_sets:
                files = self._standardise(self.work.record_sets[stage], watch)
            case _:
                warm()
                name = self.work.scenarios[stage].name
                files = assessment.scenario_stage(self._stock, name, watch)
        for step, seconds in watch.seconds.items():
            print(f"{step}: {seconds:.2f} CPU-seconds", flush=True)
        files["seconds.json"] = json.dumps(watch.seconds).encode()
        self.work.write(stage, files)
        return files

    def files(self, stage: str) -> Files:
        """Return an earlier stage's files.

        Snakemake cannot tell that they are damaged, nor, once its records are deleted, that they
        are out of date. They are then made again here.
        """
        return self.work.read(stage) or self.make(stage)

    def _scenario_files(self, name: str) -> Files:
        return self.files(stage_of(name))

    def _standardise(self, record_set: RecordSet, watch: assessment.Stopwatch) -> Files:
        with speaking(record_set.config.settings.language):
            done = watch.run(from_files, record_set, name=f"standardise {record_set.name}")
        if not done.inputs.items() <= self.work.inputs.items():
            raise OSError(f"{', '.join(done.inputs)} changed during the run")
        return {"index.json": done.model_dump_json().encode()}

    def _standardised(self, record_set: RecordSet) -> Standardised:
        files = self.files(stage_of(record_set.name, "standardise"))
        return Standardised.model_validate_json(files["index.json"])

    def _read_table(self) -> Stock:
        """Read the stock from ``data/``, and make sure that its files are still those planned."""
        study, source = self.work.study, self.work.stock.source
        stock = read_with(self._standardised, study / source)
        now = (Work(study, each) for each in find_stocks(study) if each == self.work.stock)
        if self.work.fingerprint not in (work.fingerprint for work in now):
            raise OSError(f"{source} or its settings changed during the run")
        return stock

    def _ingest(self, watch: assessment.Stopwatch) -> Files:
        stock = self._read_table()
        print(*stock.notes, sep="\n")
        handed = assessment.handed_to("ingest", stock)
        settings = handed.settings.model_dump_json(exclude_unset=True, exclude_none=True)
        return watch.run(writing.table_files, handed) | {"settings.json": settings.encode()}

    @cached_property
    def _stock(self) -> Stock:
        """The series and settings that were read, with the present settings of later stages."""
        read, config = self.files("ingest"), self.work.config
        later = {key: item for key, item in config.given().items() if key in WITHHELD["ingest"]}
        config = config.holding(json.loads(read["settings.json"]) | later)
        stock = stock_of(
            json.loads(read["stock.json"]),
            name=self.work.stock.name,
            settings=config.settings,
            origin=str(self.work.study / self.work.stock.source),
        )
        if stock.has_table:
            check_settings(stock, config)
        return stock

    def _fit(self, watch: assessment.Stopwatch) -> Files:
        if self._stock.has_table:
            warm()
        watch.seconds |= self._seconds_of(*self.work.scenarios)
        return assessment.fit_stage(self._stock, watch, self._scenario_files)

    def _risk(self, watch: assessment.Stopwatch) -> Files:
        """Return the risks' files, and any that replace the fit's when a value is suspect."""
        fitted = self.files("fit")
        files = assessment.risk_stage(self._stock, fitted, watch, self._scenario_files)
        files = assessment.suspects_stage(self._stock, fitted | files, watch)
        return {name: content for name, content in files.items() if content != fitted.get(name)}

    def _publish(self, watch: assessment.Stopwatch) -> Files:
        results = self.work.study / self.work.stock.results
        with suppress(OSError):
            results.rmdir()  # Snakemake made it, empty. New results appear by one rename.
        stock = self._read_table()  # Its name and the notes on it can depend on any setting.
        files = self.files("ingest") | self.files("fit") | self.files("risk")
        stored = writing.store(
            stock, files, self._seconds_of(*self.work.record_sets, "fit", "risk")
        )
        stored = watch.run(archived, self.work.history, stored)
        language, with_index = None, True
        watch.run(assessment.publish, stored, results, self.work.fingerprint, language, with_index)
        self.work.drop_old_scenarios()
        return {}

    def _seconds_of(self, *stages: str) -> dict[str, float]:
        each = (json.loads(self.files(stage)["seconds.json"]) for stage in stages)
        return {step: seconds for steps in each for step, seconds in steps.items()}
