"""What the report says, read from the PDF, the figures and the sections."""

import re
from xml.etree import ElementTree

import pytest
from matplotlib.figure import Figure

from harvestfit import InputError
from harvestfit.report import figure, write_report
from harvestfit.report.brief import answers, brief
from harvestfit.report.compose import compose
from harvestfit.report.headlines import TOPICS
from harvestfit.report.sections import advice, assumptions, diagnostics, quotas, stock, working
from harvestfit.report.stock_report import StockReport
from harvestfit.results import load
from harvestfit.text import chance, say


def figure_texts(report):
    return {
        path.stem: [text.text for text in ElementTree.parse(path).iterfind(".//{*}text")]
        for path in report.folder.glob("figures/*.svg")
    }


def texts(table):
    return [[cell.text for cell in row] for row in table.rows]


def check_named(summary, name):
    return next(check for check in summary["verdict"]["checks"] if check["name"] == name)


@pytest.mark.parametrize("name", ["anchovy", "hostile", "grid", "catch_only", "collapsed", "exact"])
def test_the_brief_and_the_working_are_a_page_each(report, name):
    first, second, third, *rest = report(name).pdf_pages()
    language = report(name).summary["language"]
    places = [first.index(say(language, f"report.{topic}.question")) for topic in TOPICS]
    assert places == sorted(places)
    assert second.startswith(say(language, "report.working.title"))
    assert say(language, "report.quotas.risks") in second
    assert say(language, "report.provenance.title") in third  # The contents open the third page.
    assert len(rest) <= 6


@pytest.mark.parametrize("name", ["anchovy", "grid", "overfished", "catch_only", "fin-whale"])
def test_no_setting_is_named_before_the_annex(report, name):
    before = " ".join(report(name).pdf_pages()).split("Annex for reviewers")[0]
    assert re.findall(r"\[\w[\w.]*\]|\b[a-z]+_[a-z_]+\b|\b[a-z.]{3,} = \S+", before) == []


def test_the_anchovys_working_goes_from_its_table_to_its_risk(report):
    page, summary = report("anchovy").pdf_pages()[1], report("anchovy").summary
    for row in "1959 1.91 121,716 1.57×10⁻⁵ 78.5", "1971 10.28 131,097 7.84×10⁻⁵ 392":
        assert row in page
    assert all(f" {year} " in page for year in range(1959, 1974))
    assert "Growth rate, r 0.200 (0.0600 to 0.571)" in page
    for label, name, best in (
        ("K", "K", "392 (217 or more)"),
        ("a year", "MSY", "19.6 (10.2 or more)"),
    ):
        mcmc = summary["curve"]["mcmc"][name]
        assert f"{label} {best} {mcmc['q50']:.3g} ({mcmc['q025']:.3g} to " in page
    rows = [row for row in summary["risk"] if row["policy"] == "quota" and row["horizon"] == 20]
    lines = (f" {r['level']:g} {chance(r['p_collapse'])} {chance(r['p_extinct'])} " for r in rows)
    worded = page.replace("<", "under ").replace(">", "over ")
    assert sum(line in worded for line in lines) >= 5
    assert (
        "Nothing on this page is a basis for a quota. " + summary["verdict"]["reasons"][0] in page
    )
    assert "is taken in full every year" in page


def test_the_working_says_what_the_curve_leaves_open(assessed, edited):
    def close(summary):
        summary["curve"]["least_squares"]["undetermined_sides"] = {}

    assert "set no limit" in repr(working.working(StockReport(assessed("anchovy").stored)))
    assert "set no limit" not in repr(working.working(edited("anchovy", close)))


def test_an_unfit_stock_gives_no_msy_or_risk_and_marks_the_figures_of_its_fit(report):
    first, figures = report("anchovy").pdf_pages()[0], figure_texts(report("anchovy"))
    assert first.count("These data cannot give it The working, further on") == 2
    marked = {name for name in figures if "Illustration only: not for advice" in figures[name]}
    assert {"kobe", "biomass", "simple_fits", "msy", "risk_quota", "retrospective"} <= marked
    assert set(figures) - marked == {"catch", "index", "season", "series"}
    assert "outlook" not in figures and "MSY" not in figures["catch"]


def test_the_annex_gives_mohns_rho_with_its_sign(report):
    text, summary = " ".join(report("anchovy").pdf_pages()), report("anchovy").summary
    for name, rho in check_named(summary, "retrospective")["details"]["rho"].items():
        assert f"Mohn's rho, {name.replace('_', '/')} {rho:+.3f}".replace("-", "−") in text
    assert f"Hindcast MASE {check_named(summary, 'hindcast')['value']:.2f}" in text
    assert "One-step-ahead residuals" in text


def test_names_stay_text_in_the_pdf_and_figures(report, hostile_names):
    pages, figures = report("hostile").pdf_pages(), figure_texts(report("hostile"))
    assert pages[0].startswith(" ".join(hostile_names))
    for name in hostile_names[:3]:
        assert f"El ajuste a {name}" in " ".join(pages)
        assert name in figures["residuals"]
    assert f"Captura ({hostile_names[3]} al año)" in figures["catch"]


def test_spanish_has_no_english_words_or_decimal_points(report):
    text = " ".join(report("hostile").pdf_pages()).rpartition("Procedencia")[0]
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


def test_the_first_page_gives_the_last_advice_and_what_bears_on_the_catch(report):
    first, catch = (
        report("overfished").pdf_pages()[0],
        report("overfished").summary["advice"]["catch"],
    )
    assert "The last advice was 50 t, for 2000." in first
    assert (
        f"{abs(catch / 50 - 1):.0%} {'less' if catch < 50 else 'more'} than the last advice"
        in first
    )
    assert "Discards are not in this catch. The missing catch of 1990 was interpolated" in first
    assert "100 years" not in first


def test_advice_is_set_against_the_catch(assessed):
    report = StockReport(assessed("overfished").stored)
    *_, before, last, now = texts(advice.history(report))
    catch = report.stock.last_catch
    assert before[:2] == ["1999", "80"]
    assert last == ["2000", "50", f"{catch:.3g}", f"{catch / 50 - 1:+.0%}"]
    assert now == ["2001", f"{report.summary.advice.catch:.3g}", "–", "–"]


def test_filled_catches_unused_indices_and_past_advice_are_marked(report):
    figures = figure_texts(report("overfished"))
    assert {"Catch filled in", "Earlier advice"} <= set(figures["catch"])
    assert {"Catch filled in", "Index: spare (left out of the fit)"} <= set(figures["series"])
    assert "Catch filled in" not in figure_texts(report("fox"))["catch"]


def test_a_value_in_doubt_is_named_once_on_the_first_page(edited):
    def doubt(summary):
        said = {"reason": "It slipped.", "reason_message": {"key": "", "values": {}}}
        flags = dict.fromkeys(("matters", "used", "decisive"), True)
        row = {"series": "catch", "value": 9, "expected": 90, "kind": "low", **said, **flags}
        row |= {"catch_with": 1, "catch_without": 2}
        summary["suspects"] = [row | {"year": year} for year in (1990, 1991)]
        summary["verdict"]["reasons"].insert(0, "It slipped.")

    report = edited("fox", doubt)
    assert answers(report)["catch"].warnings[0] == "It slipped."
    assert repr(answers(report)).count("It slipped.") == 1
    assert "In doubt" in compose(report).charts["catch"].svg


@pytest.mark.parametrize("too_risky", [False, True])
def test_a_rule_that_adds_too_much_risk_is_warned_of(edited, too_risky):
    def fail(summary):
        safer = {"settings": {"target": 0.8}, "added_risk": 0.01, "mean_catch": 1, "first_catch": 7}
        summary["rule_test"] |= {"too_risky": too_risky, "safer": safer}
        summary["advice"]["chosen"] = "stated"

    warnings = " ".join(answers(edited("fox", fail))["catch"].warnings)
    assert ("more than the tolerated 5 percentage points" in warnings) == too_risky
    assert ("would pass, with a catch of 7 " in warnings) == too_risky


def test_the_state_and_the_kobe_plot_name_both_years(report):
    summary, first = report("fox").summary, report("fox").pdf_pages()[0]
    last, year = summary["years"][1], summary["status"]["year"]
    assert f"at the start of {year}" in first
    assert f"In {last} it was fished at {summary['estimates']['F_Fmsy']['q50']:.2f}" in first
    assert {str(last), f"{year}, at the advice"} <= set(figure_texts(report("fox"))["kobe"])


@pytest.mark.parametrize("name", ["overfished", "anchovy"])
def test_the_kobe_cross_stays_in_its_frame(assessed, name):
    (axes,) = figure(assessed(name).stored, "kobe").axes
    for line in axes.lines:
        x, y = line.get_xydata().T
        assert not (x > axes.get_xlim()[1]).any() and not (y > axes.get_ylim()[1]).any()


def test_the_lead_chart_follows_the_models_own_range(assessed):
    report = StockReport(assessed("overfished").stored)
    (axes,) = figure(report.stored, "outlook").axes
    assert report.own_trajectory["B_Bmsy"][3].max() < axes.get_ylim()[1]
    assert axes.get_ylim()[1] < report.stored.trajectory["B_Bmsy"][6].max()


def test_there_are_three_kobe_matrices(assessed):
    report = StockReport(assessed("fox").stored)
    _, *tables = quotas.quotas(report).blocks[-1].parts
    aims = "p_not_overfishing", "p_not_overfished", "p_green"
    for table, aim in zip(tables, aims, strict=True):
        years = [int(cell.text) for cell in table.header[1:]]
        stored = [report.rows("kobe_matrix", quota=160, year=year)[0][aim] for year in years]
        assert years[-1] == report.summary.status.year + 20
        assert "advice" in [row[0].note for row in table.rows]
        shown = [float(text.strip("<>")) for text in texts(table)[-1]]
        assert shown == pytest.approx([160, *(100 * share for share in stored)], abs=1)


def test_a_quota_that_is_harmless_only_for_a_while_says_so(edited):
    def said(later):
        def set_risks(summary):
            held = next(option for option in summary["options"] if option["name"] == "msy")
            for row in held["risk"]:
                row["p_extinct"] = later if row["horizon"] == 100 else 0.0

        return answers(edited("fin-whale", set_risks))["risk"].lines

    warning = say("en", "report.risk.in_the_end")
    assert warning in said(0.9) and warning not in said(0.1)


def test_the_first_page_says_which_rule_and_how_it_fares_if_misjudged(assessed):
    report = StockReport(assessed("overfished").stored)
    said, test = " ".join(answers(report)["catch"].lines), report.summary.rule_test
    assert say("en", f"report.advice.{report.summary.advice.chosen}") in said
    added, misjudged = map(float, re.search(r"adds (\S+) .* or (\S+) if", said).groups())
    assert 0 <= round(added - 100 * test.added_risk, 9) < 0.1
    assert 0 <= round(misjudged - 100 * test.misjudged_added_risk, 9) < 0.1
    assert "ICES's standard rule" in said and "would take an effort of" in said


def test_a_rule_that_waits_for_its_survey_gives_a_table(edited):
    def wait(summary):
        results = [{"survey": 5, "catch": 0}, {"survey": 10, "catch": 3.5}]
        summary["stopgap"] |= {"catch": None, "change": None, "by_survey": results}

    first = brief(edited("anchovy", wait))
    assert first.answers["catch"].headline == "The catch for 1974 depends on that year's survey"
    assert texts(first.blocks[0].parts[0]) == [["5", "0"], ["10", "3.5"]]


def test_jabbas_model_is_named_only_where_it_disagrees(edited):
    def said(*sides):
        def add_peer(summary):
            estimates = summary["estimates"] | {"B_Bmsy": summary["status"]["B"] | {"q50": 0.5}}
            peer = {"estimates": estimates, "disagrees": bool(sides), "disagrees_on": sides}
            summary["peer"] = peer

        return " ".join(answers(edited("fox", add_peer))["trust"].lines)

    assert "the stock on the other side of Bmsy, at 0.50." in said("B_Bmsy")
    assert "JABBA" not in said()


def test_a_collapsed_stock_is_closed(report):
    first = report("collapsed").pdf_pages()[0]
    assert "No catch in 2030" in first and "Probably collapsed at the start of 2030" in first


def test_exact_parameters_give_the_exact_time_and_the_markets(report):
    text = " ".join(report("exact").pdf_pages())
    assert re.search(r"8,000 [\d.]+ 13\.5 ", text)
    assert "One firm Competition Cooperation" in text


def test_runs_that_disagree_are_shown_apart(edited):
    def split(summary):
        estimates = summary["estimates"]
        other = {name: dict.fromkeys(estimates["K"], 777.0) for name in estimates}
        summary["sampler"]["ensembles"] = [estimates, other]

    section = diagnostics.diagnostics(edited("anchovy", split))
    table = next(b for b in section.blocks if getattr(b, "title", "") == "The runs disagree")
    assert [row[2] for row in texts(table)] == ["777"] * 4


def test_the_brief_counts_flips_rather_than_list_them(edited):
    def flip(summary):
        summary["verdict"]["reasons"] = []
        for row in check_named(summary, "sensitivity")["details"]["scenarios"]:
            row["flips"] = True

    report = edited("hostile", flip)
    first, *others = report.details("sensitivity")["scenarios"]
    said = " ".join(answers(report)["trust"].lines)
    assert f"cambiaría {first['condition']}, y en {len(others)} casos más." in said


def test_many_sparse_indices_and_no_simple_fits(report):
    text = " ".join(report("sparse").pdf_pages())
    assert "The figures show the 8 longest of the 13 indices" in text
    assert "least squares" not in text
    assert all(f"survey {number} " in text for number in range(13))


@pytest.mark.parametrize("language", ["en", "es"])
def test_a_folder_of_the_first_release_is_redrawn(root, tmp_path, language):
    write_report(load(root / "tests/results/format-1").in_language(language), tmp_path)
    assert say(language, "report.state.question") in (tmp_path / "report.html").read_text("utf-8")
    assert all((tmp_path / name).is_file() for name in ("figures/kobe.svg", "advice.docx"))


def test_every_figure_can_be_had_by_name(assessed, report):
    stored = assessed("hostile").stored
    for name, words in figure_texts(report("hostile")).items():
        own, given = figure(stored, name), Figure().add_subplot()
        assert figure(stored, name, given) is given.figure
        assert len(given.lines) == len(own.axes[0].lines) > 0
        assert given.get_xlabel().split("\n")[0] in words
    with pytest.raises(InputError, match=r"no figure 'kobe'\. Choose from: .*outlook"):
        figure(assessed("typed").stored, "kobe")


def test_each_quantity_has_one_median_and_two_ranges(assessed):
    report = StockReport(assessed("fox").stored)
    _, median, own, wider = texts(stock.reference_points(report))[0]
    whole, bare = report.summary.estimates.MSY, report.summary.estimates_model_only.MSY
    assert median == f"{whole.q50:.3g}"
    assert [own, wider] == [f"{q.q025:.3g} to {q.q975:.3g}" for q in (bare, whole)]
    said = f"own range is {own}; a full assessment would probably find {wider}."
    assert said in " ".join(answers(report)["msy"].lines)


def test_the_verdicts_error_rates_are_printed(report):
    (first, *rest), summary = report("anchovy").pdf_pages(), report("anchovy").summary
    shares = {level: f"{p:.0%}" for level, p in summary["track_record"]["off_by_two"].items()}
    assert f"given this verdict, {shares['unfit']} had" in first
    assert f"{shares['fit']} of those called fit, {shares['caution']} of" in " ".join(rest)
    own = chance(report("fox").summary["track_record"]["p_far_off"])
    assert f"For this stock, the chance of that is {own}." in report("fox").pdf_pages()[0]


def test_leaning_on_the_exploitation_prior_is_said_on_the_first_page(edited):
    def lean(summary):
        check = {"name": "exploitation", "result": "warn", "reason": "x = 1", "decisive": False}
        summary["verdict"]["checks"].append(check | {"value": None, "details": {}})

    assert say("en", "report.trust.leans") in answers(edited("fox", lean))["trust"].lines


def test_estimated_extras_and_covariates_are_shown(report):
    text = " ".join(report("extras").pdf_pages())
    for words in ("Shape of the production curve", "(creep): cpue", "deviation: warmth"):
        assert text.count(words) >= 2  # As an estimate, and as a prior.
    assert "Its future is stated (30; 30)" in text


def test_a_prior_with_no_words_yet_is_shown_by_its_key(edited):
    report = edited("fox", lambda s: s["priors"].update(toy={"strength": 2.5, "source": "a paper"}))
    tables = (block for block in assumptions.assumptions(report).blocks if block.kind == "table")
    assert ["toy", "a paper", "strength = 2.5"] in texts(next(tables))


def test_catches_alone_give_a_stopgap_and_a_guess(report):
    first = report("catch_only").pdf_pages()[0]
    assert "A stopgap of" in first and "little better than a guess" in first


def test_a_pool_names_its_failed_scenario_and_plots_the_others(report):
    (first, *rest), figures = report("grid").pdf_pages(), figure_texts(report("grid"))
    assert "1 scenario could not be fitted, and is left out: absurd." in first
    assert all(row in " ".join(rest) for row in ("base 75%", "fox 25%", "absurd 0% Failed"))
    for name in "scenarios", "kobe_scenarios":
        assert {"base", "fox", "Pooled"} <= set(figures[name])
    annex = " ".join(rest).split("Annex for reviewers")[1]
    assert re.findall(r"Retrospective pattern: (\w+)", annex) == ["base", "fox"]


def test_own_rules_are_compared_even_when_unfit_but_give_no_catch(assessed, edited):
    def add_rule(summary):
        tested = [row for row in summary["rules"] if row["rule"] == summary["rule_test"]["rule"]]
        summary["rules"] += [row | {"rule": "peru", "kind": "escapement"} for row in tested]
        summary["rule_test"]["own_rules"] = ["peru"]

    assert "Each rule" not in repr(advice.advice(StockReport(assessed("anchovy").stored)))
    rows = texts(advice.advice(edited("anchovy", add_rule)).blocks[-1])
    assert "peru" in [row[0] for row in rows] and all(row[1].endswith("%") for row in rows)
