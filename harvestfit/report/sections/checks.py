"""The checks behind the verdict, and the data that would help."""

from harvestfit.report.case import Case
from harvestfit.report.document import Bullets, Cell, Paragraph, Section, Table, Tone
from harvestfit.report.figures import checks as figures
from harvestfit.report.figures import data, indices, posterior
from harvestfit.report.sections.parts import gallery, section

_TONES: dict[str, Tone] = {"pass": "good", "warn": "warn", "fail": "bad", "skipped": "plain"}


def would_help(case: Case) -> Bullets | None:
    remedies = case.summary["verdict"]["would_help"]
    return Bullets(case.say("report.checks.would_help"), remedies) if remedies else None


def _table(case: Case) -> Table:
    rows = [
        [
            Cell(
                case.say(f"report.check.{check['name']}.name"),
                case.say(f"report.check.{check['name']}.asks"),
            ),
            Cell(case.say(f"report.checks.{check['result']}"), tone=_TONES[check["result"]]),
            Cell(check["reason"]),
        ]
        for check in case.summary["verdict"]["checks"]
    ]
    header = case.cells("checks", "check", "result", "finding")
    return Table(case.say("report.checks.table"), header, rows, layout="prose")


def _ensembles(case: Case) -> Table | None:
    """Show each run's answer, where the runs disagree."""
    runs = case.summary["sampler"]["ensembles"]
    if not runs:
        return None
    header = case.cells("stock", "quantity")
    header += [Cell(case.say("report.checks.run", count=n + 1)) for n in range(len(runs))]
    rows = [
        [*case.cells("quantity", name), *(case.estimate_cell(run[name]) for run in runs)]
        for name in ("MSY", "K", "r", "F_Fmsy")
    ]
    title, note = case.say("report.checks.runs"), case.say("report.checks.runs_note")
    return Table(title, header, rows, note, case.mark)


def checks(case: Case) -> Section | None:
    if not case.summary["verdict"]["checks"]:
        return None
    fits, total = indices.fits(case), len(case.stock.indices)
    some = Paragraph(case.say("report.checks.some_indices", shown=len(fits), total=total))
    charts = gallery(
        *fits,
        indices.residuals(case),
        figures.retrospective(case),
        figures.hindcast(case),
        data.season(case),
        posterior.learning(case),
        figures.sensitivity(case),
    )
    blocks = _table(case), would_help(case), _ensembles(case), some if len(fits) < total else None
    return section(case, "checks", *blocks, charts)
