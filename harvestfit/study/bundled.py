"""The files that come with the package: in the wheel, or else around it in the checkout."""

import hashlib
import sys
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
_HOME = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

SNAKEFILE = _HOME / "Snakefile"
DEFAULT_PROFILE = _HOME / "profiles" / "default"
SLURM_PROFILE = _HOME / "workflow" / "profiles" / "slurm"
NEW_STUDY = _PACKAGE / "study" / "new"
EXAMPLE = (_HOME / "data" / "anchovy.csv", _HOME / "data" / "anchovy.toml")
EXAMPLES = {
    "anchovy": EXAMPLE,
    "deer": (_HOME / "data" / "deer.csv", _HOME / "data" / "deer.toml"),
    "logbook": tuple(
        _HOME / f"data/simulated-fleet{ending}" for ending in (".csv", ".toml", "/logbook.csv")
    ),
}


def example_files(name: str) -> dict[str, Path]:
    """Return the files of an example, by their names in a study."""
    return {file.relative_to(_HOME).as_posix(): file for file in EXAMPLES[name]}


def bundled_files() -> dict[str, Path]:
    """Return each of those files that a run needs, by its name in the wheel."""
    within = (file for folder in ("workflow", "profiles") for file in (_HOME / folder).rglob("*"))
    files = [SNAKEFILE, *EXAMPLE, *sorted(file for file in within if file.is_file())]
    return {file.relative_to(_HOME).as_posix(): file for file in files}


def code_stamp() -> str:
    """Return text that changes when the package is edited or installed again."""
    stats = (file.stat() for file in sorted(_PACKAGE.rglob("*.py")))
    facts = [sys.version, *((stat.st_size, stat.st_mtime_ns) for stat in stats)]
    return hashlib.sha256(repr(facts).encode()).hexdigest()
