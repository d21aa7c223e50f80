"""The hidden list, in a results folder, of the files that harvestfit wrote there."""

import hashlib
import json
from dataclasses import asdict, dataclass
from pathlib import Path

from harvestfit.results.edited import workbook_digest

MANIFEST = ".harvestfit.json"

_HASHED_BYTES = 1_000_000  # Larger files are known by their size, so that checking stays quick.
_FOR_EDITING = ".xlsx"  # Readers type into the workbook and save it, which is no damage.


def signature(file: Path) -> str | None:
    """Return what tells a file from a damaged copy of it, or ``None`` if it cannot be read."""
    try:
        size = file.stat().st_size
        if file.suffix == _FOR_EDITING:
            return "present" if size else None
        return str(size) if size > _HASHED_BYTES else hashlib.sha256(file.read_bytes()).hexdigest()
    except OSError:
        return None


@dataclass(frozen=True)
class Manifest:
    """Each file's signature, by relative path, and the workflow's fingerprint of the inputs."""

    files: dict[str, str | None]
    fingerprint: str | None = None
    workbook: str | None = None
    """The workbook's SHA-256 as it was written, which shows whether it has been edited since."""

    @classmethod
    def of(cls, folder: Path, fingerprint: str | None) -> "Manifest":
        """List everything that a folder holds."""
        files = sorted(path for path in folder.rglob("*") if path.is_file())
        signatures = {f.relative_to(folder).as_posix(): signature(f) for f in files}
        return cls(signatures, fingerprint, workbook_digest(folder))

    @classmethod
    def read(cls, folder: Path) -> "Manifest":
        """Return a folder's manifest, which is empty if it is missing or damaged."""
        try:
            stored = json.loads((folder / MANIFEST).read_bytes())
            files = {name: mark for name, mark in stored["files"].items() if _inside(name)}
            return cls(files, stored["fingerprint"], stored.get("workbook"))
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            return cls({})

    def write(self, folder: Path) -> None:
        (folder / MANIFEST).write_text(json.dumps(asdict(self), indent=1) + "\n", encoding="utf-8")

    def matches(self, folder: Path) -> bool:
        """Say whether every listed file is there, as it was written."""
        return all(signature(folder / name) == mark for name, mark in self.files.items())


def _inside(name: str) -> bool:
    return not Path(name).is_absolute() and ".." not in Path(name).parts
