"""What the report says, read from the PDF and the figures."""

import json
import re
from xml.etree import ElementTree

import pytest
from matplotlib.figure import Figure

from harvestfit import InputError
from harvestfit.report import figure, write_report
from harvestfit.report.brief import brief
from harvestfit.report.sections import assumptions, diagnostics, fits, risk, rules, stock
from harvestfit.report.stock_report import StockReport
from harvestfit.results import Stored, load
from harvestfit.text import chance, say


def edited(assessment, summary):
    return StockReport(Stored(assessment.stored.files | {"summary.json": json.dumps(summary)}))


def figure_texts(report):
    return {
        path.stem: [text.text for text in ElementTree.parse(path).iterfind(".//{*}text")]
        for path in report.folder.glob("figures/*.svg")
    }


@pytest.mark.parametrize("name", ["anchovy", "hostile", "grid", "catch_only", "collapsed", "exact"])
def test_the_brief_is_one_page_of_four_answers_in_order(report, name):
    first, second, *rest = report(name).pdf_pages()
    language = report(name).summary["language"]
    keys = "catch.question", "status.question", "trust.question", "others.question"
    places = [first.index(say(language, f"report.{key}")) for key in keys]
    assert places == sorted(places)
    assert say(language, "report.provenance.title") in second  # The contents open the second page.
    assert len(rest) <= 10


def test_an_unfit_stock_has_no_figure_of_a_harvest_and_marks_those_of_its_fit(report):
    figures = figure_texts(report("anchovy"))
    marked = {name for name in figures if "Illustration only: not for advice" in figures[name]}
    assert marked == {
        *("kobe", "biomass", "index_fit_1", "residuals", "deviations", "retrospective"),
        *(
            "retrospective_f",
            "hindcast",
            "learning",
            "sensitivity",
            "traces",
            "joint",
            "simple_fits",
        ),
    }
    assert set(figures) - marked == {"catch", "index", "season", "series"}
    assert "MSY" not in figures["catch"]


def test_the_annex_gives_mohns_rho_with_its_sign(report):
    text, checks = (
        " ".join(report("anchovy").pdf_pages()),
        report("anchovy").summary["verdict"]["checks"],
    )
    by_name = {check["name"]: check for check in checks}
    for name, rho in by_name["retrospective"]["details"]["rho"].items():
        assert f"Mohn's rho, {name.replace('_', '/')} {rho:+.3f}".replace("-", "−") in text
    assert f"Hindcast MASE {by_name['hindcast']['value']:.2f}" in text
    assert "One-step-ahead residuals" in text


def test_says_what_the_simple_fits_leave_open(report, assessed):
    text = " ".join(report("anchovy").pdf_pages())
    assert "In the curve, K has no upper limit in these data" in text
    assert "at least 217" in text
    assert "It ignores the catch" in text
    assert "The stated catchability of cpue" in text

    summary = report("anchovy").summary
    curve = summary["curve"]["least_squares"]
    curve["undetermined_sides"] = {}
    curve["K"]["interval"], curve["MSY"]["interval"] = [217.0, 900.0], [10.0, 40.0]
    section = fits.simple_fits(edited(assessed("anchovy"), summary))
    assert "In the curve" not in repr(section)


def test_names_stay_text_in_the_pdf_and_figures(report, hostile_names):
    pages, figures = report("hostile").pdf_pages(), figure_texts(report("hostile"))
    assert pages[0].startswith(" ".join(hostile_names))
    for name in hostile_names[:3]:
        assert f"El ajuste a {name}" in " ".join(pages)
        assert name in figures["residuals"]
    assert f"Captura ({hostile_names[3]} al año)" in figures["catch"]


def test_spanish_has_no_english_words_or_decimal_points(report):
    text = " ".join(report("hostile").pdf_pages()).split("Procedencia")[0]
    assert re.findall(r"\b(?:the|of|and|if|is|with|years?|MSY|Bmsy)\b(?!\")", text) == []
    assert re.findall(r".{0,40}(?<!= )\d\.\d", text) == []  # A setting keeps its point.
    assert re.search(r"\d,\d", text)


def test_states_its_assumptions(report):
    summary, text = report("hostile").summary, " ".join(report("hostile").pdf_pages())
    first, last = summary["status"]["interim_years"]
    assert f"Se supone que la captura de {first}–{last}" in text
    assert "No se indicó la resiliencia" in text
    assert "No resilience" not in " ".join(report("anchovy").pdf_pages())
    assert "The ±10% on r and K is an assumption" in report("fin-whale").pdf_pages()[0]


def test_the_brief_gives_the_change_and_the_risk_of_following_the_rule(report):
    summary, first = report("fox").summary, report("fox").pdf_pages()[0]
    advice, test = summary["advice"], summary["rule_test"]
    way = "more" if advice["change"] > 0 else "less"
    assert f"in {advice['year']}, {abs(advice['change']):.0%} {way} than the last catch" in first
    assert f"Up to {advice['catch']:.3g} " in first and f"Advice {advice['catch']:.3g} " in first
    risk = "under 1%" if test["p_below_limit"] < 0.01 else chance(test["p_below_limit"])
    assert f"under the limit of 0.3 Bmsy, is {risk};" in first


@pytest.mark.parametrize("too_risky", [False, True])
def test_a_rule_that_adds_too_much_risk_is_warned_of(assessed, report, too_risky):
    summary = report("fox").summary
    safer = {"settings": {"target": 0.8}, "added_risk": 0.01, "mean_catch": 1, "first_catch": 1}
    summary["rule_test"] |= {"too_risky": too_risky, "safer": safer}
    warning = brief(edited(assessed("fox"), summary)).catch.warning
    assert ("more than the tolerated 5 percentage points" in warning) == too_risky
    assert ("target\u00a0=\u00a00.8" in warning) == too_risky


def test_the_status_and_the_kobe_plot_name_both_years(report):
    summary, first = report("fox").summary, report("fox").pdf_pages()[0]
    last, year = summary["years"][1], summary["status"]["year"]
    assert f"at the start of {year}" in first
    assert (
        f"It began {last}, the last year of data, at {summary['estimates']['B_Bmsy']['q50']:.2f}"
        in first
    )
    assert {str(last), f"{year}, at the advice"} <= set(figure_texts(report("fox"))["kobe"])


def test_there_are_three_kobe_matrices(assessed):
    stock_report = StockReport(assessed("fox").stored)
    _, *tables = risk.matrices(stock_report).blocks
    cells = stock_report.rows("kobe_matrix", quota=160)
    for table, aim in zip(
        tables, ("p_not_overfishing", "p_not_overfished", "p_green"), strict=True
    ):
        shown = [float(cell.text.strip("<>")) for cell in table.rows[-1]]
        assert shown == pytest.approx([160, *(100 * cell[aim] for cell in cells)], abs=1)


def test_a_quota_that_is_safe_only_for_a_while_says_so(report):
    text = " ".join(report("fin-whale").pdf_pages())
    assert "Over 100 years, that quota's chance is over 99.9%" in text


def test_a_collapsed_stock_is_closed_and_told_how_long_it_needs(report):
    first = report("collapsed").pdf_pages()[0]
    assert first.index("No catch in 2030") < first.index("an even chance of reaching Bmsy within")
    assert "Probably collapsed at the start of 2030" in first


def test_exact_parameters_give_the_exact_time_and_the_markets(report):
    text = " ".join(report("exact").pdf_pages())
    assert " 13.46 " in text
    assert "One firm Competition Cooperation" in text


def test_runs_that_disagree_are_shown_apart(assessed, report):
    summary = report("anchovy").summary
    other = {name: dict.fromkeys(summary["estimates"]["K"], 777.0) for name in summary["estimates"]}
    summary["sampler"]["ensembles"] = [summary["estimates"], other]
    section = diagnostics.diagnostics(edited(assessed("anchovy"), summary))
    table = next(b for b in section.blocks if getattr(b, "title", "") == "The runs disagree")
    assert [row[2].text for row in table.rows] == ["777"] * 4


def test_the_brief_counts_flips_rather_than_list_them(assessed, report):
    summary = report("hostile").summary
    check = next(c for c in summary["verdict"]["checks"] if c["name"] == "sensitivity")
    rows = check["details"]["scenarios"]
    for row in rows:
        row["flips"] = True
    line = brief(edited(assessed("hostile"), summary)).status.points[-1]
    assert line.endswith(f"cambiaría {rows[0]['condition']}, y en {len(rows) - 1} casos más.")


def test_many_sparse_indices_and_no_simple_fits(report):
    text = " ".join(report("sparse").pdf_pages())
    assert "The figures show the 8 longest of the 13 indices" in text
    assert "Two simple fits" not in text
    assert all(f"survey {number} " in text for number in range(13))


@pytest.mark.parametrize("name", ["anchovy", "hostile"])
def test_a_policy_is_labelled_with_the_catch_that_was_projected(assessed, name):
    stock_report = StockReport(assessed(name).stored)
    for option in stock_report.summary.options:
        if option.policy == "quota":
            shown = float(stock_report.amount(option.level).replace(",", "."))
            assert shown == pytest.approx(option.level, rel=0.005)


@pytest.mark.parametrize("language", ["en", "es"])
def test_a_folder_of_the_first_release_is_redrawn(root, tmp_path, language):
    write_report(load(root / "tests/results/format-1").in_language(language), tmp_path)
    assert say(language, "report.status.question") in (tmp_path / "report.html").read_text("utf-8")
    assert (tmp_path / "figures/kobe.svg").is_file()


def test_every_figure_can_be_had_by_name(assessed, report):
    stored = assessed("hostile").stored
    for name, texts in figure_texts(report("hostile")).items():
        own, given = figure(stored, name), Figure().add_subplot()
        assert figure(stored, name, given) is given.figure
        assert len(given.lines) == len(own.axes[0].lines) > 0
        assert given.get_xlabel().split("\n")[0] in texts
    with pytest.raises(InputError, match=r"no figure 'kobe'\. Choose from: .*outlook"):
        figure(assessed("typed").stored, "kobe")


def test_gives_the_narrower_interval_and_the_record_on_real_stocks(assessed, report):
    summary, stock_report = report("fox").summary, StockReport(assessed("fox").stored)
    msy = stock.estimates(stock_report).blocks[1].rows[0]
    wide, narrow = ([float(end) for end in cell.text.split(" to ")] for cell in msy[2:])
    own = summary["estimates_model_only"]["MSY"]
    assert narrow == pytest.approx([own["q025"], own["q975"]], rel=0.05)
    assert wide[0] < narrow[0] < narrow[1] < wide[1]
    summary["track_record"] = {"stocks": 9, "factor": {"B_Bmsy": 1.44, "MSY": 1.3}, "coverage": {}}
    line = brief(edited(assessed("fox"), summary)).trust.lines[-1]
    assert line.startswith("On 9 real stocks") and "1.4 for stock size and 1.3 for yield" in line


def test_leaning_on_the_exploitation_prior_is_said_on_the_first_page(assessed, report):
    summary = report("fox").summary
    check = {"name": "exploitation", "result": "warn", "reason": "It leans.", "decisive": False}
    summary["verdict"]["checks"].append(check | {"value": None, "details": {}})
    assert "It leans." in brief(edited(assessed("fox"), summary)).trust.points


def test_estimated_extras_and_covariates_are_shown(report):
    text = " ".join(report("extras").pdf_pages())
    for words in ("Shape of the production curve", "(creep): cpue", "deviation: warmth"):
        assert text.count(words) >= 2  # As an estimate, and as a prior.
    assert "Its future is stated (30; 30)" in text


def test_a_prior_with_no_words_yet_is_shown_by_its_key(assessed, report):
    summary = report("fox").summary
    summary["priors"]["toy"] = {"strength": 2.5, "source": "a paper"}
    blocks = assumptions.assumptions(edited(assessed("fox"), summary)).blocks
    rows = [[cell.text for cell in row] for b in blocks for row in getattr(b, "rows", [])]
    assert ["toy", "a paper", "strength = 2.5"] in rows


def test_catches_alone_give_a_stopgap_and_a_guess(report):
    first = report("catch_only").pdf_pages()[0]
    assert "A stopgap of" in first and "little better than a guess" in first


def test_a_pool_names_its_failed_scenario_and_plots_the_others(report):
    first, *rest = report("grid").pdf_pages()
    assert "1 scenario could not be fitted, and is left out: absurd." in first
    assert all(row in " ".join(rest) for row in ("base 75%", "fox 25%", "absurd 0% Failed"))
    for name in "scenarios", "kobe_scenarios":
        assert {"base", "fox", "Pooled"} <= set(figure_texts(report("grid"))[name])


def test_own_rules_are_compared_even_when_unfit_but_give_no_catch(assessed, report):
    summary = report("anchovy").summary
    assert rules.rules(edited(assessed("anchovy"), summary)) is None
    own = [
        row | {"rule": "peru", "kind": "escapement"}
        for row in summary["rules"]
        if row["rule"] == "model"
    ]
    summary["rules"] += own
    summary["rule_test"]["own_rules"] = ["peru"]
    rows = rules.rules(edited(assessed("anchovy"), summary)).blocks[1].rows
    assert {"peru", "The model's rule"} <= {row[0].text for row in rows}
    assert all(row[1].text.endswith("%") for row in rows)
