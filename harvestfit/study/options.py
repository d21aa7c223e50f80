"""The options of a run, and the Snakemake command that they make."""

import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from harvestfit.errors import InputError
from harvestfit.study.bundled import DEFAULT_PROFILE, SNAKEFILE
from harvestfit.study.stocks import StockFiles
from harvestfit.study.work import target_of

_ONLY_LOOKING = (
    *("dryrun", "dag", "rulegraph", "filegraph", "d3dag", "lint", "report", "reporter"),
    *("summary", "detailed_summary", "list_rules", "list_target_rules", "list_untracked"),
    *("list_changes", "list_input_changes", "list_params_changes", "print_compilation"),
)
_NOT_A_RUN = (
    *("touch", "delete_all_output", "delete_temp_output", "cleanup_metadata", "cleanup_shadow"),
    *("unlock", "archive", "containerize", "export_cwl", "generate_unit_tests", "edit_notebook"),
    *("draft_notebook", "list_conda_envs", "conda_create_envs_only", "conda_cleanup_envs"),
    *("cleanup_containers", "immediate_submit", "targets", "snakefile", "directory"),
)


@dataclass(frozen=True)
class RunOptions:
    """How to run: ``cores`` is ``None`` for all of them, and ``extra`` goes to Snakemake."""

    cores: int | None = None
    extra: tuple[str, ...] = ()

    @cached_property
    def _parsed(self) -> dict[str, Any]:
        if not self.extra:
            return {}
        from snakemake.cli import parse_args

        parsed = vars(parse_args([*self.extra, "--workflow-profile", "none"])[1])
        parsed["touch"] = parsed.get("touch") or parsed.get("executor") == "touch"
        parsed["dryrun"] = parsed.get("dryrun") or parsed.get("executor") == "dryrun"
        if parsed.get("config") or parsed.get("configfile"):
            raise InputError(
                "The workflow takes no --config or --configfile. Put settings for every stock in "
                "study.toml, beside data/, and those for one stock in its own .toml."
            )
        if refused := [name for name in _NOT_A_RUN if parsed.get(name)]:
            option = "a target" if refused[0] == "targets" else f"--{refused[0].replace('_', '-')}"
            raise InputError(
                f"`run` cannot pass {option} to Snakemake, since it must bring the stocks up to "
                "date by the content of their files. Name stocks before the --, or start "
                "snakemake yourself."
            )
        return parsed

    @property
    def only_looking(self) -> bool:
        return any(self._parsed.get(name) for name in _ONLY_LOOKING)

    @property
    def dry_run(self) -> bool:
        return bool(self._parsed.get("dryrun"))

    @property
    def partial(self) -> bool:
        """Whether Snakemake is told to stop short of the report."""
        return any(self._parsed.get(name) for name in ("until", "omit_from"))

    @property
    def forced(self) -> bool:
        return any(self._parsed.get(name) for name in ("forceall", "forcerun", "force"))

    @property
    def remote(self) -> bool:
        return self._parsed.get("executor") not in (None, "local", "dryrun")

    def command(self, study: Path, stocks: Sequence[StockFiles]) -> list[str]:
        report = self._parsed.get("report")
        return [
            *(sys.executable, "-P", "-m", "snakemake"),
            *([target_of(stock).as_posix() for stock in stocks] or ["nothing"]),
            *("--snakefile", str(SNAKEFILE), "--directory", str(study.resolve())),
            *("--workflow-profile", str(DEFAULT_PROFILE)),
            *(["--cores", str(self.cores)] if self.cores else []),
            *self.extra,
            # Snakemake would take a relative path from the study, and not from where it was typed.
            *(["--report", str(Path(report).resolve())] if report else []),
        ]


def check_paths(study: Path) -> None:
    """Refuse a folder that a cluster's executor would put into a shell command unquoted."""
    for folder in (study.resolve(), Path.cwd()):
        if odd := re.search(r"[^\w/.,+=@:-]", str(folder)):
            raise InputError(
                f"{folder}: a cluster's job script cannot carry the {odd[0]!r} in this path. "
                "Rename the folder, or run without the cluster."
            )
