"""Show that a killed run, or one that fills its disk, finishes on the next try, unchanged.

    python scripts/prove_recovery.py [--kills 20] [--in-a-row 1] [--disks 5] [--seed 1]

The disks are small tmpfs mounts, so that part needs Linux and the right to mount.
"""

import argparse
import os
import random
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path

from studies import finish, new_study, require, run, run_command

from harvestfit.results.manifest import Manifest

SMALLEST_DISK = 32_000


def check_nothing_is_half_written(study: Path) -> int:
    """Return how many stocks are published, each of which must be whole."""
    folders = [folder for folder in study.glob("results/[!.]*/") if any(folder.iterdir())]
    for folder in folders:
        manifest = Manifest.read(folder)
        require(bool(manifest.files) and manifest.matches(folder), f"{folder} is half written")
    return len(folders)


def check_recovery(study: Path, expected: dict[str, bytes]) -> None:
    require(finish(study) == expected, f"the summaries in {study} differ")
    left = list(study.glob("results/**/.harvestfit-draft-*"))
    require(not left, f"the run left {left}")


def kill_after(study: Path, seconds: float, whole_group: bool) -> bool:
    """Start a run and kill it, or its first process alone. Say whether it was still going."""
    with tempfile.TemporaryFile("w+", encoding="utf-8") as log:
        process = subprocess.Popen(run_command(study), stdout=log, stderr=log, process_group=0)
        try:
            process.wait(seconds)
        except subprocess.TimeoutExpired:
            (os.killpg if whole_group else os.kill)(process.pid, signal.SIGKILL)
        code = process.wait()
        log.seek(0)
        require(code in (0, -signal.SIGKILL), f"a try exited {code}:\n{log.read()}")
    failed = list(study.glob(".harvestfit/work/*/failure.json"))
    require(not failed, f"a job failed: {[file.read_bytes() for file in failed]}")
    return code != 0


def prove_kills(
    scratch: Path, expected: dict[str, bytes], duration: float, options: argparse.Namespace
) -> None:
    """Kill up to ``in_a_row`` tries on each new study, and let the next one finish."""
    rng, killed = random.Random(options.seed), 0
    while killed < options.kills:
        study = new_study(scratch / "killed")
        for _ in range(min(options.in_a_row, options.kills - killed)):
            moment = rng.uniform(0, duration)
            if not kill_after(study, moment, whole_group=killed % 2 == 0):
                break
            victim = "the first process alone" if killed % 2 else "every process"
            killed += 1
            published = check_nothing_is_half_written(study)
            print(f"Kill {killed}: {victim} at {moment:.1f} s, {published} published")
        check_recovery(study, expected)
        print("Recovered")
        shutil.rmtree(study)


def prove_full_disks(scratch: Path, expected: dict[str, bytes], count: int, needed: int) -> None:
    """Try disks from one that fills at once to one that is just too small for the results."""
    disk = scratch / "disk"
    disk.mkdir()
    for step in range(count):
        size = round(SMALLEST_DISK * (needed / SMALLEST_DISK) ** (step / max(count - 1, 1)))
        subprocess.run(["mount", "-t", "tmpfs", "-o", f"size={size}", "tmpfs", disk], check=True)
        try:
            study = new_study(disk / "study")
            full = run(study)
            require(full.returncode == 1, f"exit {full.returncode} on a disk of {size:,} bytes")
            require("the disk is full" in full.stderr, f"the cause was not given:\n{full.stderr}")
            published = check_nothing_is_half_written(study)
            subprocess.run(["mount", "-o", "remount,size=500m", disk], check=True)
            check_recovery(study, expected)
            print(f"Disk of {size:,} bytes: exit 1, {published} published: recovered")
        finally:
            subprocess.run(["umount", disk], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--kills", type=int, default=20)
    parser.add_argument("--in-a-row", type=int, default=1, help="kills a study; more is quicker")
    parser.add_argument("--disks", type=int, default=5)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        study, began = new_study(scratch / "undisturbed"), time.monotonic()
        expected = finish(study)
        duration = time.monotonic() - began
        needed = sum(file.stat().st_size for file in (study / "results").rglob("*"))
        prove_full_disks(scratch, expected, options.disks, needed)
        prove_kills(scratch, expected, duration, options)
    print("Every disturbed run finished on the next try, with the same summaries.")


if __name__ == "__main__":
    main()
