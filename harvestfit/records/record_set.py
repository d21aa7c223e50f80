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

MOST_BYTES = 300_000_000
MOST_RECORDS = 3_000_000
MOST_LEVELS = 6_000
"""The limit on the categories of all terms together, whose square sets the memory of a fit."""


@dataclass(frozen=True)
class RecordSet:
    """The section ``[records.<name>]`` of ``config``, whose files are relative to ``folder``."""

    name: str
    config: Config
    folder: Path = Path()

    @property
    def settings(self) -> RecordSettings:
        return self.config.settings.records.get(self.name, RecordSettings())

    @property
    def paths(self) -> dict[str, Path]:
        """Each file, by its name in the settings."""
        if not self.settings.file:
            raise self.refuse("file", message("records.error.no_file"))
        return {file: self.folder / Path(file).expanduser() for file in self.settings.file}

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
