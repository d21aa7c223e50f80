"""The last sections: how the table was read, and where the results came from."""

from harvestfit.report.document import Bullets, Cell, ReportSection, ReportTable
from harvestfit.report.sections.parts import gallery, section
from harvestfit.report.stock_report import StockReport


def reading(report: StockReport) -> ReportSection | None:
    # The notes on a set of records are in its own section.
    notes = [report.render(note) for note in report.stock.notes if note.key != "records.note.of"]
    if not report.stock.has_table:
        return None
    said = Bullets("", notes) if notes else None
    return section(report, "reading", said, gallery("series"), marked=False)


def provenance(report: StockReport) -> ReportSection:
    record = report.stored.provenance
    facts = {
        "finished": record.times.finished.replace("T", " ").replace("+00:00", " UTC"),
        "code": record.code,
        "commit": record.commit,
        "versions": ", ".join(f"{name} {number}" for name, number in record.versions.items()),
        "seed": str(record.seed),
        "draws": report.number(len(report.stored.start.depletion), 6),
        "from_study": ", ".join(report.stock.from_study),
    }
    rows = [[*report.cells("provenance", name), Cell(text)] for name, text in facts.items() if text]
    rows += [[Cell(name, "SHA-256"), Cell(digest)] for name, digest in record.inputs.items()]
    table = ReportTable("", report.cells("provenance", "item", "value"), rows, layout="prose")
    return section(report, "provenance", table, marked=False)
