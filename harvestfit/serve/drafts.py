"""Files on their way into a study. They wait on disk, so closing the tab loses nothing."""

import hashlib
import json
import re
import shutil
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import reduce
from pathlib import Path
from typing import Any, Self

from harvestfit.errors import Choice
from harvestfit.files import write_whole
from harvestfit.ingest.adding import file_stem
from harvestfit.study.work import PRIVATE
from harvestfit.text import message

_DRAFTS = PRIVATE / "drafts"
_STATE = "draft.json"


@dataclass(frozen=True)
class Draft:
    """Some files, and what their owner has said of them: the arguments of ``harvestfit add``.

    Of the stocks that are read, those ``chosen`` are saved, or else all of them.
    Each of the ``answers`` is a change of settings, kept apart so that the last can be undone.
    """

    folder: Path
    files: list[str]
    name: str | None = None
    only: list[str] = field(default_factory=list)
    chosen: list[str] = field(default_factory=list)
    catch_only: bool = False
    answers: list[dict[str, Any]] = field(default_factory=list)

    @property
    def id(self) -> str:
        return self.folder.name

    @property
    def paths(self) -> list[Path]:
        return [self.folder / "files" / name for name in self.files]

    @property
    def settings(self) -> dict[str, Any]:
        return reduce(changed, self.answers, {})

    def saved(self, **changes: Any) -> Self:
        draft = replace(self, **changes)
        state = {key: value for key, value in asdict(draft).items() if key != "folder"}
        write_whole(self.folder / _STATE, json.dumps(state))
        return draft

    def answered(self, answer: dict[str, Any]) -> Self:
        """Save one more answer. A double click gives it only once."""
        is_new = changed(self.settings, answer) != self.settings
        return self.saved(answers=[*self.answers, answer]) if is_new else self

    def discard(self) -> None:
        (self.folder / _STATE).unlink(missing_ok=True)
        shutil.rmtree(self.folder, ignore_errors=True)


def changed(settings: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Return the settings with these changes. ``None`` removes a key."""
    return Choice(message("common.as_is"), changes).applied_to(settings)


def safe_name(name: str) -> str:
    """Return an upload's name without its folders, and fit for any disk.

    >>> safe_name("../../Merluza común.CSV"), safe_name("a<b>.txt")
    ('Merluza común.CSV', 'a_b_.txt')
    """
    path = Path(re.split(r"[/\\]", name)[-1])
    return file_stem(path.stem) + re.sub(r"[^\w.]", "", path.suffix[:12])


def new_draft(study: Path, files: Mapping[str, bytes], **state: Any) -> Draft:
    """Keep the files. The same ones for the same purpose, as by a double click, are one draft."""
    digests = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    key = hashlib.sha256(repr([digests, state]).encode()).hexdigest()[:16]
    if earlier := find_draft(study, key):
        return earlier
    draft = Draft(study / _DRAFTS / key, list(files), **state)
    (draft.folder / "files").mkdir(parents=True, exist_ok=True)
    write_whole(study / PRIVATE / ".gitignore", "*\n")  # Logbooks are confidential.
    for path, content in zip(draft.paths, files.values(), strict=True):
        write_whole(path, content)
    return draft.saved()


def find_draft(study: Path, key: str) -> Draft | None:
    folder = study / _DRAFTS / key
    if not key.isalnum() or not (folder / _STATE).is_file():
        return None
    return Draft(folder, **json.loads((folder / _STATE).read_bytes()))


def all_drafts(study: Path) -> list[Draft]:
    found = (find_draft(study, folder.name) for folder in sorted((study / _DRAFTS).glob("*")))
    return [draft for draft in found if draft]
