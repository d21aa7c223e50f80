"""The first sheet: the report's five answers, each with its figures as numbers."""

from collections.abc import Iterator
from typing import Any

from harvestfit.report.document import Brief
from harvestfit.report.workbook.sheet import RANGE, Book, Sheet, amount, change, estimate, ratio

Row = tuple[Any, ...]
_FORMS = {"MSY": amount, "Bmsy": amount, "K": amount, "Fmsy": estimate, "r": estimate}


def _catch(book: Book) -> Iterator[Row]:
    if (given := book.report.given) and given.catch is not None:
        yield book.say(f"summary.{book.report.kind}"), amount(given.catch)
        if given.change is not None:
            yield book.say("summary.change"), change(given.change)
    if stopgap := book.summary.stopgap:
        for step, value in stopgap.working.items():
            yield book.report.say(f"advice.working.{step}"), estimate(value)


def _state(book: Book) -> Iterator[Row]:
    for name in "p_overfished", "p_overfishing":
        if (
            not (book.report.unfit or book.summary.wildlife)
            and (chance := book.summary.status[name]) is not None
        ):
            yield book.say(f"summary.{name}"), book.chance(chance)


def _risk(book: Book) -> Iterator[Row]:
    if risk := book.report.risk:
        form, span = (
            book.rule_chance if risk.renewed else book.chance,
            book.report.years(risk.horizon),
        )
        for name, chance in ("p_collapse", risk.p_collapse), ("p_extinct", risk.p_extinct):
            if chance is not None:
                yield book.report.say(f"report.quotas.{name}", span=span), form(chance)


def _estimates(book: Book) -> Iterator[Row]:
    estimates, status = book.summary.estimates, book.summary.status
    quantities = [(name, estimates[name], form) for name, form in _FORMS.items()]
    quantities += [("B", status.B, amount), ("B_Bmsy", status.B_Bmsy, ratio)]
    quantities += [("F_Fmsy", estimates.F_Fmsy, ratio)] * book.report.stock.has_table
    if book.summary.wildlife and not book.report.knows_capacity:
        quantities = [each for each in quantities if each[0] in ("r", "B")]
    for name, quantiles, form in quantities:
        if name != "MSY" or book.report.msy:  # An unfit stock's could be quoted as a quota.
            label = book.report.say(f"report.quantity.{name}")
            yield label, *(form(quantiles[level]) for level in RANGE)


_FIGURES = {"catch": _catch, "state": _state, "risk": _risk}


def add_summary(book: Book, brief: Brief) -> None:
    sheet = Sheet(book, "summary", [62, 14, 14, 14])
    for topic, answer in brief.answers.items():
        sheet.heading(answer.question)
        sheet.paragraph(answer.headline, bold=True)
        for text in filter(None, [" ".join(answer.lines), *answer.warnings]):
            sheet.paragraph(text)
        for row in _FIGURES[topic](book) if topic in _FIGURES else ():
            sheet.row(*row)
    sheet.heading(book.say("summary.estimates"))
    sheet.header([book.say(f"summary.{key}") for key in ("quantity", *RANGE)], texts=1)
    for row in _estimates(book):
        sheet.row(*row)
    sheet.row()
    sheet.paragraph(brief.footnote)
