"""What the advice sheet says: the report's own answers and tables, in the order that ICES uses."""

from dataclasses import replace

from harvestfit.report.brief import catch, options, wildlife
from harvestfit.report.document import Answer, Block, Brief, Bullets, Paragraph, ReportSection
from harvestfit.report.sections import advice, stock
from harvestfit.report.sections.parts import gallery, paragraph, present
from harvestfit.report.stock_report import StockReport


def _told(answer: Answer, question: bool = True) -> list[Block]:
    """Return an answer as paragraphs: its headline in bold, its sentences, and its warnings."""
    headline = f"{answer.question} {answer.headline}." if question else f"{answer.headline}."
    warnings = [Paragraph(warning, "warn") for warning in answer.warnings]
    return present(Paragraph(headline, "plain"), paragraph(*answer.lines), *warnings)


def advice_sheet(report: StockReport, brief: Brief) -> list[ReportSection]:
    """Return the sheet's sections. An unfit stock's give its stopgap, and no other catch."""
    answers, has_table = brief.answers, report.stock.has_table
    if report.unfit:
        # The report's own answers point to its working, which the sheet does not have.
        answers = {
            t: replace(a, lines=[]) if t in ("msy", "risk") else a for t, a in answers.items()
        }
    charts = ["outlook", "production", "msy", "risk_quota"]
    if has_table:
        charts = ["catch", "index"] if report.unfit else ["catch", "outlook", "pressure", "kobe"]
    helps = report.summary.verdict.would_help if report.unfit else []
    withheld = Paragraph(report.say("report.sheet.withheld"))
    parts: dict[str, list[Block | None]] = {
        "advice": [*_told(answers["catch"], question=False), catch.by_survey(report)],
        "stock": [*_told(answers["state"], question=False), gallery(*charts)],
        "options": [
            withheld if report.unfit else options.table(report),
            *_told(answers["risk"]),
        ],
        "basis": [] if report.summary.wildlife else [paragraph(*advice.basis(report))],
        "quality": [
            *_told(answers["trust"], question=False),
            Bullets(report.say("report.checks.would_help"), helps) if helps else None,
        ],
        "reference": [
            *_told(answers["msy"]),
            None if report.unfit else stock.reference_points(report),
        ],
        "history": [advice.history(report) if has_table or report.past_advice else None],
    }
    if report.summary.wildlife:
        parts |= {
            "stock": [*_told(answers["state"], question=False), gallery("animals", "catch")],
            "options": [wildlife.bags(report) or withheld, *_told(answers["risk"])],
            "reference": [
                *_told(answers["msy"]),
                None if report.unfit else wildlife.red_list(report),
            ],
        }
    return [
        ReportSection(name, report.say(f"report.sheet.{name}"), present(*blocks))
        for name, blocks in parts.items()
        if any(blocks)
    ]
