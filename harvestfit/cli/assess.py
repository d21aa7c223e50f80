"""``harvestfit assess``: every stage for one stock, in one process."""

import tempfile
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from harvestfit.cli.options import File, Seed, SettingsFile, given_stock
from harvestfit.cli.progress import stage_progress
from harvestfit.errors import InputError

if TYPE_CHECKING:
    from harvestfit.results import Stored


def assess(
    file: File,
    out: Annotated[Path, typer.Option(help="The folder for the results.")],
    seed: Seed = None,
    settings: SettingsFile = None,
) -> None:
    """Assess one stock, and write what results/<stock>/ would hold."""
    from harvestfit import assessment
    from harvestfit.cli.findings import findings_text

    stock = given_stock(file, settings, seed)
    assessment.check_folder(out)
    with stage_progress(last="report") as begin:
        stored = assessment.run_stages(stock, progress=begin)
        begin("report")
        try:
            assessment.publish(stored, out)
        except Exception as error:
            kept = _keep(stored, out)
            raise OSError(
                f"the report failed ({type(error).__name__}: {error}). The finished results are "
                f"kept in {kept}, where `harvestfit report` can draw it without a refit."
            ) from error
    print(findings_text(stored.summary, out))


def _keep(stored: "Stored", out: Path) -> Path:
    """Save the data files alone, as near to ``out`` as can be done without replacing results."""
    from harvestfit.results.publishing import publishing

    def save(folder: Path) -> Path:
        with publishing(folder) as draft:
            stored.write(draft)
        return folder

    with suppress(InputError, OSError):
        return save(out / "without-report" if (out / "summary.json").exists() else out)
    return save(Path(tempfile.mkdtemp(prefix="harvestfit-")))
