"""One named set of records: its settings, its files, and the errors that point to them."""

import hashlib
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from harvestfit.errors import Choice, InputError
from harvestfit.ingest.config import Config
from harvestfit.ingest.disk import read_bytes
from harvestfit.settings.records import RecordSettings
from harvestfit.text import Message, message

USUAL_NAME = "logbook"
MOST_BYTES = 300_000_000
MOST_RECORDS = 3_000_000
MOST_LEVELS = 6_000
"""The limit on the categories of all terms together, whose square sets the memory of a fit."""


@dataclass(frozen=True)
class RecordSet:
    """The section ``[records.<name>]`` of ``config``."""

    name: str
    config: Config

    @property
    def settings(self) -> RecordSettings:
        return self.config.settings.records.get(self.name, RecordSettings())

    @property
    def paths(self) -> dict[str, Path]:
        """Each file, by its name in the settings. It starts from their folder, if they have one."""
        home = self.config.place(["records", self.name, "file"]).file
        folder = Path(home).parent if isinstance(home, str) else Path()
        return {file: folder / Path(file).expanduser() for file in self.settings.file}

    def has(self, path: Path) -> bool:
        return path.resolve() in [each.resolve() for each in self.paths.values()]

    def digests(self) -> dict[str, str]:
        """Return the SHA-256 of each file, by its name in the settings."""
        contents = ((file, read_bytes(path, MOST_BYTES)) for file, path in self.paths.items())
        return {file: hashlib.sha256(content).hexdigest() for file, content in contents}

    def stating(self, **values: Any) -> "RecordSet":
        """Return this set with more settings, once they are found valid."""
        stated = self.choice(message("common.as_is"), **values).applied_to(self.config.given())
        return replace(self, config=self.config.holding(stated))

    def refuse(self, key: str, cause: Message) -> InputError:
        return self.config.refuse(["records", self.name, key], cause)

    def choice(self, label: Message, **values: Any) -> Choice:
        return Choice(label, {"records": {self.name: values}})


def record_sets(config: Config) -> list[RecordSet]:
    """Return a stock's sets of records. A study's section with no file only gives defaults."""
    return [
        RecordSet(name, config)
        for name, stated in config.settings.records.items()
        if stated.file or not config.inherits("records", name)
    ]
