"""What the report says, read from the PDF and the figures."""

import json
import re
from xml.etree import ElementTree

import pytest
from matplotlib.figure import Figure

from harvestfit import InputError
from harvestfit.report import figure, write_report
from harvestfit.report.sections import checks, fits
from harvestfit.report.sections.brief import brief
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


@pytest.mark.parametrize("name", ["anchovy", "hostile", "fin-whale", "collapsed", "exact"])
def test_the_brief_is_one_page(report, name):
    first, second, *_ = report(name).pdf_pages()
    language = report(name).summary["language"]
    for key in ("trust.question", "status.question", "catch.question", "more.question"):
        assert say(language, f"report.{key}") in first
    assert say(language, "report.choices.title") in first
    assert second.startswith(say(language, "report.annex"))


def test_the_anchovy_has_every_figure_and_each_is_marked(report):
    figures = figure_texts(report("anchovy"))
    assert set(figures) >= {
        *("outlook", "kobe", "catch", "biomass", "production", "times", "risk_quota"),
        *("risk_effort", "risk_sources", "equilibrium", "recovery", "index_fit_1"),
        *("residuals", "retrospective", "hindcast", "season", "learning", "sensitivity"),
        *("simple_fits", "joint"),
    }
    for texts in (*figures.values(), *report("anchovy").pdf_pages()):
        assert "Illustration only: not for advice" in texts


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
    section = fits.three_fits(edited(assessed("anchovy"), summary))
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
    assert re.findall(r"\d\.\d", text) == []
    assert re.search(r"\d,\d", text)


def test_states_its_assumptions(report):
    summary, text = report("hostile").summary, " ".join(report("hostile").pdf_pages())
    first, last = summary["status"]["interim_years"]
    assert f"Se supone que la captura de {first}–{last}" in text
    assert "No se indicó la resiliencia" in text
    assert "No resilience" not in " ".join(report("anchovy").pdf_pages())
    assert "The ±10% on r and K is an assumption" in report("fin-whale").pdf_pages()[0]


def test_the_brief_gives_the_advice_and_its_risk(report):
    summary, first = report("typed").summary, report("typed").pdf_pages()[0]
    advice = next(option for option in summary["options"] if option["name"] == "advice")
    catch, risk = f"{summary['advice']['catch']:.3g}", chance(advice["risk"][0]["p_collapse"])
    assert f"Up to {catch} catch units in 2030" in first
    assert "collapse (ever under 10% of the unharvested size) within 3 years" in first
    assert f"At the advised {catch} catch units: {risk}." in first


def test_risk_is_not_said_to_stay_when_no_larger_quota_was_tried(assessed, report):
    summary = report("typed").summary
    summary["risk"] = [row for row in summary["risk"] if row["level"] == 0]
    more = brief(edited(assessed("typed"), summary)).answers[3]
    assert more.headline.startswith("At least this risk of collapse")


def test_a_quota_that_is_safe_only_for_a_while_says_so(report):
    assert "Over 100 years, that quota's chance is over 99.9%" in report("fin-whale").pdf_pages()[0]


def test_a_collapsed_stock_leads_with_rebuilding(report):
    first = report("collapsed").pdf_pages()[0]
    assert first.index("Rebuilding it comes first") < first.index("Can I trust this?")
    assert "Rebuild first" in first and "No quota is safe" in first


def test_exact_parameters_give_the_exact_time_and_the_markets(report):
    pages = report("exact").pdf_pages()
    assert "Years until it dies out: 13.46." in pages[0]
    assert "One firm Competition Cooperation" in " ".join(pages)


def test_runs_that_disagree_are_shown_apart(assessed, report):
    summary = report("anchovy").summary
    other = {name: dict.fromkeys(summary["estimates"]["K"], 777.0) for name in summary["estimates"]}
    summary["sampler"]["ensembles"] = [summary["estimates"], other]
    section = checks.checks(edited(assessed("anchovy"), summary))
    table = next(b for b in section.blocks if getattr(b, "title", "") == "The runs disagree")
    assert [row[2].text for row in table.rows] == ["777"] * 4


def test_the_brief_counts_flips_rather_than_list_them(assessed, report):
    summary = report("anchovy").summary
    check = next(c for c in summary["verdict"]["checks"] if c["name"] == "sensitivity")
    rows = check["details"]["scenarios"]
    for row in rows:
        row |= {"flips": True, "p_overfished": 0.9}
    status = brief(edited(assessed("anchovy"), summary)).answers[1]
    assert status.lines[-1] == (
        f"It would be overfished {rows[0]['condition']}, "
        f"and in {len(rows) - 1} more of the cases tried."
    )


def test_many_sparse_indices_and_no_simple_fits(report):
    text = " ".join(report("sparse").pdf_pages())
    assert "The figures show the 8 longest of the 13 indices" in text
    assert "No single index is long enough" in text
    assert all(f"survey {number} " in text for number in range(13))


@pytest.mark.parametrize("name", ["anchovy", "hostile"])
def test_a_policy_is_labelled_with_the_catch_that_was_projected(assessed, name):
    case = StockReport(assessed(name).stored)
    for option in case.summary.options:
        if option.policy == "quota":
            shown = float(case.catch(option).replace(",", "."))
            assert shown == pytest.approx(option.level, rel=0.005)


@pytest.mark.parametrize("language", ["en", "es"])
def test_a_folder_of_the_first_release_is_redrawn(root, tmp_path, language):
    write_report(load(root / "tests/results/format-1").in_language(language), tmp_path)
    assert say(language, "report.status.question") in (tmp_path / "report.html").read_text("utf-8")
    assert (tmp_path / "figures/kobe.svg").is_file()


def test_every_figure_can_be_had_by_name(assessed, report):
    stored = assessed("anchovy").stored
    for name, texts in figure_texts(report("anchovy")).items():
        own, given = figure(stored, name), Figure().add_subplot()
        assert figure(stored, name, given) is given.figure
        assert len(given.lines) == len(own.axes[0].lines) > 0
        assert given.get_xlabel().split("\n")[0] in texts
    with pytest.raises(InputError, match=r"no figure 'kobe'\. Choose from: outlook, production"):
        figure(assessed("typed").stored, "kobe")
