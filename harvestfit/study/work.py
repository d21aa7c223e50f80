"""The private work folder, which holds only what an unfinished run would need to go on."""

import hashlib
import json
import pickle
import shutil
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from harvestfit.files import write_whole
from harvestfit.study.bundled import code_stamp

PRIVATE = Path(".harvestfit")
WORK, LOGS = PRIVATE / "work", PRIVATE / "logs"
RECEIPT = "published"
"""The file that a stock's last job makes. It is what Snakemake is asked for."""

_FAILURE = "failure.json"
_CHECKSUM_BYTES = hashlib.sha256().digest_size


@dataclass(frozen=True)
class Failure:
    """Why a stock has no results, and whether its files are to blame."""

    cause: str
    bad_input: bool


def store(path: Path, value: object) -> None:
    content = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
    write_whole(path, hashlib.sha256(content).digest() + content)


def fetch(path: Path) -> Any:
    content = _checked(path)
    if content is None:
        raise OSError(f"{path} is damaged")
    return pickle.loads(content)


def _checked(path: Path) -> bytes | None:
    stored = path.read_bytes()
    checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
    return content if hashlib.sha256(content).digest() == checksum else None


def record_failure(study: Path, key: str, failure: Failure) -> None:
    """Keep the cause and drop the stock's values, so that the next try starts afresh."""
    folder = study / WORK / key
    _remove(folder.glob("*"))
    with suppress(OSError):  # A full disk cannot be told that it is full.
        write_whole(folder / _FAILURE, json.dumps(asdict(failure)))


def failure_of(study: Path, key: str) -> Failure | None:
    try:
        return Failure(**json.loads((study / WORK / key / _FAILURE).read_bytes()))
    except (OSError, ValueError, TypeError):
        return None


def prune(study: Path, known: Collection[str], unfinished: Collection[str]) -> None:
    """Drop the work of stocks that need none, and the logs of inputs that are gone."""
    _remove(path for path in (study / WORK).glob("*") if path.name not in unfinished)
    _remove((study / WORK).glob(f"*/{RECEIPT}"))
    _remove(path for path in (study / LOGS).glob("*/") if path.name not in known)


def prepare(study: Path, keys: Iterable[str]) -> None:
    """Leave these stocks nothing but sound values, and no stock those of other code."""
    stamp, code = study / PRIVATE / "code", code_stamp().encode()
    if not stamp.is_file() or stamp.read_bytes() != code:
        _remove((study / WORK).glob("*/*.pickle"))
        write_whole(stamp, code)
    for key in keys:
        files = (study / WORK / key).glob("*")
        _remove(file for file in files if file.suffix != ".pickle" or _checked(file) is None)


def _remove(paths: Iterable[Path]) -> None:
    for path in list(paths):
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        else:
            path.unlink(missing_ok=True)
