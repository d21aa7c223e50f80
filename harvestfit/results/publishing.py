"""Putting a results folder in place, whole or not at all."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def publishing(folder: Path) -> Iterator[Path]:
    """Give an empty folder to write in, and move what it holds to ``folder`` if all goes well."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as draft:
        yield Path(draft)
        shutil.copytree(draft, folder, dirs_exist_ok=True)
