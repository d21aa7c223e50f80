"""The sheets on what other catches and rules would bring. An unfit stock has none of them."""

from harvestfit.report.workbook.sheet import RANGE, Book, Sheet, amount, change, datum, ratio, share

_MATRICES = ("p_not_overfishing", "p_not_overfished", "p_green")
_RULE_RISKS = ("p_below_limit", "added_risk", "p_collapse", "p_green")
_RISKS = (
    "p_extinct",
    "p_collapse",
    "p_below_limit",
    "p_rebuilt",
    "p_green",
    "p_halved",
    "p_beyond_fleet",
)


def add_options(book: Book) -> None:
    sheet, say = Sheet(book, "options", [34, *[14] * 7]), book.report.say
    sheet.paragraph(book.say("options.note"))
    names = [say(f"report.options.{key}") for key in ("choice", "catch", "change", "pressure")]
    names += [f"{say('report.options.size')}\n{book.say(f'summary.{level}')}" for level in RANGE]
    rows = (
        (
            say(f"advice.option.{row.name}"),
            *(amount(row.catch), change(row.change), ratio(row.F_Fmsy)),
            *(ratio(row.B_Bmsy_next[level]) for level in RANGE),
            book.chance(row.p_below_limit),
        )
        for row in book.summary.catch_options
    )
    sheet.table([*names, say("report.options.risk")], rows, texts=1)


def add_matrices(book: Book) -> None:
    cells = {(row.quota, row.year): row for row in book.summary.kobe_matrix}
    quotas, years = (sorted(set(keys)) for keys in zip(*cells, strict=True))
    sheet = Sheet(book, "matrices", [22, *[13] * max(len(years), 6)])
    advised = book.summary.advice and book.summary.advice.catch
    for name in _MATRICES:
        if cells[quotas[0], years[0]][name] is not None:  # The earliest results have only the last.
            sheet.heading(book.report.say(f"report.quotas.{name}.title"))
            sheet.paragraph(book.report.say(f"report.quotas.{name}.note"))
            sheet.header([book.report.say("report.quotas.quota"), *map(str, years)])
            for quota in quotas:
                chances = (book.chance(cells[quota, year][name]) for year in years)
                sheet.row(amount(quota) if quota == advised else datum(quota), *chances)


def add_rules(book: Book) -> None:
    summary, sheet = book.summary, Sheet(book, "rules", [34, 8, *[16] * 6])
    own = summary.rule_test.own_rules if summary.rule_test else []
    sheet.paragraph(book.say("rules.note"))
    rows = (
        (
            row.rule if row.rule in own else book.report.say(f"advice.rule.{row.rule}"),
            row.horizon,
            *(book.rule_chance(row[name]) for name in _RULE_RISKS),
            *(amount(row.mean_catch), share(row.variability)),
        )
        for row in book.report.rows("rules", world="fitted")
    )
    keys = ("rule", "horizon", *_RULE_RISKS, "mean_catch", "variability")
    sheet.table([book.say(f"rules.{key}") for key in keys], rows, texts=1)


def add_risk(book: Book) -> None:
    risks = book.summary.risk
    wanted = ("p_halved", "p_extinct") if book.summary.wildlife else _RISKS
    names = [name for name in wanted if risks[0][name] is not None]
    sheet = Sheet(book, "risk", [19, 12, 8, *[16] * len(names)])
    sheet.paragraph(book.say("risk.note"))
    rows = (
        (book.say(f"policy.{r.policy}"), r.level, r.horizon, *(book.chance(r[p]) for p in names))
        for r in risks
    )
    header = [book.say(f"risk.{name}") for name in ("policy", "level", "horizon", *names)]
    sheet.table(header, rows, texts=1)
