"""The sheets on what other catches and rules would bring. An unfit stock has none of them."""

from harvestfit.report.workbook.sheet import RANGE, Book, Sheet, change, datum, estimate, share
from harvestfit.risk.projection import RISKS

_MATRICES = ("p_not_overfishing", "p_not_overfished", "p_green")
_RULE_RISKS = ("p_below_limit", "added_risk", "p_collapse", "p_green")


def add_options(book: Book) -> None:
    summary, sheet = book.summary, Sheet(book, "options", [34, *[14] * 7])
    years = {"year": summary.status.year, "next": summary.status.year + 1}
    sheet.paragraph(book.say("options.note", limit=summary.thresholds.limit, **years))
    names = [book.say(f"options.{key}", **years) for key in ("name", "catch", "change", "F_Fmsy")]
    size = book.say("options.B_Bmsy", **years)
    names += [f"{size}\n{book.say(f'summary.{level}')}" for level in RANGE]
    rows = (
        (
            book.shared(f"advice.option.{row.name}"),
            *(estimate(row.catch), change(row.change), estimate(row.F_Fmsy)),
            *(estimate(row.B_Bmsy_next[level]) for level in RANGE),
            share(row.p_below_limit),
        )
        for row in summary.catch_options
    )
    sheet.table([*names, book.say("options.p_below_limit", **years)], rows, texts=1)


def add_matrices(book: Book) -> None:
    cells = {(row.quota, row.year): row for row in book.summary.kobe_matrix}
    quotas, years = (sorted(set(keys)) for keys in zip(*cells, strict=True))
    sheet = Sheet(book, "matrices", [22, *[9] * max(len(years), 6)])
    sheet.paragraph(book.say("matrices.note", year=book.summary.status.year))
    for name in _MATRICES:
        if cells[quotas[0], years[0]][name] is not None:  # Release 0.1 stored only the last.
            sheet.heading(book.say(f"matrices.{name}"))
            sheet.header([book.say("matrices.quota"), *map(str, years)])
            for quota in quotas:
                sheet.row(datum(quota), *(share(cells[quota, year][name]) for year in years))


def add_rules(book: Book) -> None:
    summary, sheet = book.summary, Sheet(book, "rules", [34, 8, *[16] * 6])
    own = summary.rule_test.own_rules if summary.rule_test else []
    sheet.paragraph(book.say("rules.note", **dict(summary.thresholds)))
    rows = (
        (
            row.rule if row.rule in own else book.shared(f"advice.rule.{row.rule}"),
            row.horizon,
            *(share(row[name]) for name in _RULE_RISKS),
            *(estimate(row.mean_catch), share(row.variability)),
        )
        for row in summary.rules
    )
    keys = ("rule", "horizon", *_RULE_RISKS, "mean_catch", "variability")
    sheet.table([book.say(f"rules.{key}") for key in keys], rows, texts=1)


def add_risk(book: Book) -> None:
    summary, sheet = book.summary, Sheet(book, "risk", [19, 12, 8, *[16] * len(RISKS)])
    sheet.paragraph(book.say("risk.note", year=summary.status.year, **dict(summary.thresholds)))
    rows = (
        (book.say(f"policy.{row.policy}"), row.level, row.horizon, *(share(row[p]) for p in RISKS))
        for row in summary.risk
    )
    names = [book.say(f"risk.{name}") for name in ("policy", "level", "horizon", *RISKS)]
    sheet.table(names, rows, texts=1)
