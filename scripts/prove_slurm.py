"""Show that ``harvestfit run --slurm`` gives a local run's results, on a real one-node SLURM.

    sudo .venv/bin/python scripts/prove_slurm.py

It needs root, Debian's slurm-wlm and munge, and harvestfit[slurm]. The cluster has its own key,
configuration and state in a temporary folder, and a network namespace with loopback alone.
"""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from studies import finish, new_study, require, run, summaries

CONFIGURATION = """\
ClusterName=proof
SlurmctldHost={host}(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket={home}/munge.socket
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
MinJobAge=3600
NodeName={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=main Nodes={host} Default=YES State=UP
"""
# This cluster keeps no accounts, so its jobs are followed with squeue.
WITHOUT_ACCOUNTING = (
    *("--slurm-no-account", "--slurm-status-command", "squeue"),
    *("--slurm-init-seconds-before-status-checks", "5"),
)


def output(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout


@contextmanager
def daemon(log: Path, *command: str) -> Iterator[None]:
    with log.open("w") as file, subprocess.Popen(command, stdout=file, stderr=file) as process:
        try:
            yield
        finally:
            process.terminate()


def wait_for(home: Path, expected: str, *command: str) -> None:
    deadline = time.monotonic() + 30
    while time.monotonic() < deadline:
        if expected in output(*command):
            return
        time.sleep(0.5)
    logs = "".join(log.read_text() for log in home.glob("*.log"))
    require(False, f"{command[0]} never said {expected}:\n{logs}")


@contextmanager
def cluster(home: Path) -> Iterator[None]:
    for name in ("state", "spool", "bin"):
        (home / name).mkdir(parents=True)
    (home / "munge.key").touch(0o600)
    (home / "munge.key").write_bytes(secrets.token_bytes(128))
    host = socket.gethostname().partition(".")[0]
    (home / "slurm.conf").write_text(CONFIGURATION.format(host=host, home=home))
    os.environ["SLURM_CONF"] = str(home / "slurm.conf")
    # Inside a job, Snakemake drops SLURM_CONF before it calls srun. This puts it back.
    srun = f'#!/bin/sh\nSLURM_CONF={home}/slurm.conf exec {shutil.which("srun")} "$@"\n'
    (home / "bin/srun").write_text(srun)
    (home / "bin/srun").chmod(0o700)
    os.environ["PATH"] = f"{home}/bin:{os.environ['PATH']}"
    files = [f"--{kind}-file={home}/munge.{kind}" for kind in ("key", "pid", "seed")]
    address = f"--socket={home}/munge.socket"
    with ExitStack() as running:
        running.enter_context(daemon(home / "munge.log", "munged", "-F", "-f", address, *files))
        wait_for(home, "MUNGE:", "munge", "--no-input", address)
        for name in ("slurmctld", "slurmd"):
            running.enter_context(daemon(home / f"{name}.log", name, "-D"))
        wait_for(home, "idle", "sinfo", "--noheader", "--format=%T")
        running.callback(output, "scancel", "--user=root")
        yield


def with_scenarios(study: Path) -> Path:
    """Add a stock with two scenarios. It and one of them have a space in their names."""
    data = study / "data"
    shutil.copy(data / "anchovy.csv", data / "sea bass.csv")
    scenarios = '[scenario."as it is"]\n[scenario.fox]\nmodel.growth = "fox"\n'
    (data / "sea bass.toml").write_text((data / "anchovy.toml").read_text() + scenarios)
    return study


def prove(scratch: Path) -> None:
    study = with_scenarios(new_study(scratch / "cluster"))
    (study / "data/broken.csv").write_text("year,catch,cpue\n2001,many,1\n")
    with cluster(scratch / "slurm"):
        done = run(study, "--slurm", "--", *WITHOUT_ACCOUNTING)
        jobs = output("squeue", "--states=all", "--noheader", "--format=%T cpus=%C mem=%m time=%l")
    print(f"SLURM's jobs:\n{jobs}", end="")
    require(done.returncode == 2 and "broken.csv" in done.stderr, f"the run said:\n{done.stderr}")
    states = sorted(line.split()[0] for line in jobs.splitlines())
    require(states == ["COMPLETED"] * 5, "there was not one job for each stock and each scenario")
    (study / "data/broken.csv").unlink()
    expected = finish(with_scenarios(new_study(scratch / "local")))
    require(len(summaries(study)) == len(expected), "a good stock did not finish")
    require(finish(study) == expected, "the cluster's summaries differ from the local ones")
    print("The broken stock was named, and the others match a local run byte for byte.")


def main() -> None:
    if sys.argv[1:] != ["--isolated"]:
        os.execvp("unshare", ["unshare", "--net", sys.executable, __file__, "--isolated"])
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    # With 127.0.0.1 alone, the C library tells SLURM that there is no IPv4.
    subprocess.run(["ip", "address", "add", "127.0.0.2/8", "dev", "lo"], check=True)
    with tempfile.TemporaryDirectory() as scratch:
        prove(Path(scratch))


if __name__ == "__main__":
    main()
