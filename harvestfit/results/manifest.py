"""The hidden list, in a results folder, of the files that harvestfit wrote there."""

import hashlib
import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from harvestfit.results.edited import EDITABLE, digest_of
from harvestfit.results.outdated import without_banner

MANIFEST = ".harvestfit.json"

_HASHED_BYTES = 1_000_000  # Larger files are known by their size, so that checking stays quick.


def signature(file: Path) -> str | None:
    """Return what tells a file from a damaged copy of it, or ``None`` if it cannot be read."""
    try:
        size = file.stat().st_size
        if file.name in EDITABLE:  # Readers type into these and save them, which is no damage.
            return "present" if size else None
        if file.name == "report.html":  # The banner of an outdated page is no damage either.
            page = without_banner(file.read_bytes())
            return str(len(page)) if len(page) > _HASHED_BYTES else hashlib.sha256(page).hexdigest()
        return str(size) if size > _HASHED_BYTES else digest_of(file)
    except OSError:
        return None


@dataclass(frozen=True)
class Manifest:
    """Each file's signature, by relative path, and the workflow's fingerprint of the inputs."""

    files: dict[str, str | None]
    fingerprint: str | None = None
    editable: dict[str, str | None] = field(default_factory=dict)
    """The SHA-256 of each file that readers may edit, as it was written."""

    @classmethod
    def of(cls, folder: Path, fingerprint: str | None) -> "Manifest":
        """List everything that a folder holds."""
        files = sorted(path for path in folder.rglob("*") if path.is_file())
        signatures = {f.relative_to(folder).as_posix(): signature(f) for f in files}
        return cls(signatures, fingerprint, {name: digest_of(folder / name) for name in EDITABLE})

    @classmethod
    def read(cls, folder: Path) -> "Manifest":
        """Return a folder's manifest, which is empty if it is missing or damaged."""
        try:
            stored = json.loads((folder / MANIFEST).read_bytes())
            files = {name: mark for name, mark in stored["files"].items() if _inside(name)}
            editable = stored.get("editable", {"workbook.xlsx": stored.get("workbook")})
            return cls(files, stored["fingerprint"], dict(editable))
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            return cls({})

    def write(self, folder: Path) -> None:
        (folder / MANIFEST).write_text(json.dumps(asdict(self), indent=1) + "\n", encoding="utf-8")

    def altered(self, folder: Path) -> list[str]:
        """Return the listed files that are missing, or not as they were written."""
        return [name for name, mark in self.files.items() if signature(folder / name) != mark]

    def matches(self, folder: Path) -> bool:
        return not self.altered(folder)


def _inside(name: str) -> bool:
    return not Path(name).is_absolute() and ".." not in Path(name).parts
