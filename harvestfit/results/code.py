"""Which code and libraries are running, in a form that pip can install again."""

import hashlib
import json
import platform
import re
import subprocess
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

import numpy as np

import harvestfit

PACKAGE = Path(harvestfit.__file__).resolve().parent


def source_files() -> dict[str, Path]:
    """Return the package's own files by name. A clone and a wheel of it have the same ones."""
    files = (file for file in PACKAGE.rglob("[!.]*") if "__pycache__" not in file.parts)
    named = {file.relative_to(PACKAGE).as_posix(): file for file in files if file.is_file()}
    return {name: named[name] for name in sorted(named) if not name.startswith("bundled/")}


@cache
def code_version() -> str:
    """Return the release and a digest of the package's files, such as ``0.3.0+h1a2b3c4d5e6f``.

    No package index can hold a version with a plus sign, so pip takes it only from a local wheel.
    """
    digest = hashlib.sha256()
    for name, file in source_files().items():
        digest.update(name.encode() + b"\0" + file.read_bytes() + b"\0")
    return f"{harvestfit.__version__}+h{digest.hexdigest()[:12]}"


@cache
def commit() -> str | None:
    """Return the git commit that the package is from, where a clone or pip's record tells it."""
    with suppress(OSError, KeyError, metadata.PackageNotFoundError, subprocess.CalledProcessError):
        if (PACKAGE.parent / ".git").exists() and (PACKAGE.parent / "Snakefile").exists():
            command = ["git", "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
            done = subprocess.run(command, cwd=PACKAGE, capture_output=True, check=True)
            return done.stdout.decode().strip()
        origin = metadata.distribution("harvestfit").read_text("direct_url.json") or "{}"
        return str(json.loads(origin)["vcs_info"]["commit_id"])
    return None


def machine() -> str:
    """Return the system and the kind of processor, on which a result's last digits depend."""
    instructions = np.show_config(mode="dicts")["SIMD Extensions"].get("found", [])
    return " ".join([platform.system(), platform.machine(), *instructions[-1:]])


def needs_of(name: str) -> list[str]:
    """Return an installed package's requirements, without those of its extras."""
    with suppress(metadata.PackageNotFoundError):
        return [line for line in metadata.requires(name) or () if "extra ==" not in line]
    return []


@cache
def requirements() -> str:
    """Return a requirements file with this code, and each installed library that it rests on."""
    pins, waiting, seen = [], ["harvestfit"], {"harvestfit"}
    while waiting:
        with suppress(metadata.PackageNotFoundError):  # It is needed only on another system.
            if (name := waiting.pop()) != "harvestfit":
                pins.append(f"{name}=={metadata.version(name)}")
            needs = needs_of(name)
            names = {re.sub(r"[_.]", "-", re.split(r"[^\w.-]", line)[0]).lower() for line in needs}
            waiting += names - seen
            seen |= names
    python = f"# For Python {platform.python_version()}. Install with: pip install -f history -r"
    return "\n".join([f"{python} FILE", f"harvestfit=={code_version()}", *sorted(pins), ""])
