"""The last sections: the reading of the table, terms and provenance."""

from harvestfit.report.document import Bullets, Cell, ReportSection, ReportTable
from harvestfit.report.sections.parts import gallery, section
from harvestfit.report.stock_report import StockReport

_TERMS = "msy", "k", "overfished", "limit", "effort", "index", "prior", "draw", "process", "error"


def reading(report: StockReport) -> ReportSection | None:
    notes = [note.render(report.language) for note in report.stock.notes]
    if not report.stock.has_table:
        return None
    said = Bullets("", notes) if notes else None
    return section(report, "reading", said, gallery("series"), marked=False)


def terms(report: StockReport) -> ReportSection:
    rows = [report.cells(f"term.{term}", "name", "meaning") for term in _TERMS]
    table = ReportTable("", report.cells("terms", "term", "meaning"), rows, layout="prose")
    return section(report, "terms", table, marked=False)


def provenance(report: StockReport) -> ReportSection:
    record = report.stored.provenance
    facts = {
        "finished": record.times.finished.replace("T", " ").replace("+00:00", " UTC"),
        "versions": ", ".join(f"{name} {number}" for name, number in record.versions.items()),
        "seed": str(record.seed),
        "draws": report.number(len(report.stored.start.depletion), 6),
    }
    rows = [[*report.cells("provenance", name), Cell(text)] for name, text in facts.items()]
    rows += [[Cell(name, "SHA-256"), Cell(digest)] for name, digest in record.inputs.items()]
    table = ReportTable("", report.cells("provenance", "item", "value"), rows, layout="prose")
    return section(report, "provenance", table, marked=False)
