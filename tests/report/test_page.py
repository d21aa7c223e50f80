"""The page, in a real browser."""

import math
import re

import pandas as pd
import pytest

from harvestfit.risk.projection import RISKS
from harvestfit.text import chance

_TRY_EACH = """(rows) => rows.map(({ policy, level, horizon }) => {
  document.querySelector(`[name=policy][value=${policy}]`).click();
  const boxes = ["level", "horizon"].map((id) => document.getElementById(id));
  [boxes[0].value, boxes[1].value] = [level, horizon];
  boxes[0].dispatchEvent(new Event("input", { bubbles: true }));
  const cells = [...document.querySelectorAll("#outcome td")];
  return Object.fromEntries(cells.map((td) => [td.id, { ...td.dataset, text: td.textContent }]));
})"""


@pytest.mark.parametrize("name", ["anchovy", "hostile", "fox", "sparse", "collapsed", "exact"])
def test_panel_finds_the_risks_of_risk_csv(report, visit, name):
    table = pd.read_csv(report(name).folder / "risk.csv")
    table = table[table.policy.isin(["quota", "effort"])]
    rows = table.iloc[:: 1 if len(table) < 20 else 5].to_dict("records")
    language = report(name).summary["language"]
    for row, shown in zip(rows, visit(report(name)).evaluate(_TRY_EACH, rows), strict=True):
        for risk in RISKS:
            share, error = float(shown[risk]["share"]), float(shown[risk]["error"])
            # Four standard errors of the difference, since some hundreds are compared.
            assert abs(share - row[risk]) <= 4 * math.hypot(error, row[f"{risk}_se"]), (risk, row)
            words = chance(share, language)
            assert shown[risk]["text"].startswith(words)


def test_controls_move_the_fan_and_the_risks(report, visit):
    page = visit(report("anchovy"))

    def state():
        risk = float(page.get_attribute("#p_collapse", "data-share"))
        return risk, page.get_attribute("#fan .median", "d")

    first = state()
    page.press("#level-slider", "End")
    larger = state()
    page.press("#horizon-slider", "End")
    longer = state()
    assert first[0] < larger[0] < longer[0]
    assert len({first[1], larger[1], longer[1]}) == 3
    assert page.input_value("#horizon") == "100"
    page.check("[value=effort]")
    page.fill("#level", "0.25")
    assert "harvest rate of 0.25 per year, from 1974 to the start of 2074" in page.inner_text(
        "#held"
    )


@pytest.mark.parametrize(
    ("box", "typed"), [("level", "-1"), ("level", ""), ("horizon", "2.5"), ("horizon", "5000")]
)
def test_panel_shows_no_risk_for_bad_input(report, visit, box, typed):
    page = visit(report("typed"))
    page.fill(f"#{box}", typed)
    assert page.is_visible("#invalid") and not page.is_visible("#outcome")
    page.fill(f"#{box}", "5")
    assert page.is_visible("#outcome") and not page.is_visible("#invalid")


@pytest.mark.parametrize("name", ["anchovy", "hostile", "fin-whale", "collapsed", "exact"])
def test_fits_a_laptop_and_a_phone(report, visit, name):
    page = visit(report(name))
    answers = [answer.bounding_box() for answer in page.locator(".answer").all()]
    assert len(answers) == 4
    assert max(box["y"] + box["height"] for box in answers) <= page.viewport_size["height"]
    assert page.evaluate("[...document.images].every((i) => i.naturalWidth && i.alt.length > 20)")
    assert not re.search(r"(?<![\d.,])0\s?%|\b(nan|None|inf|undefined)\b", page.inner_text("main"))
    page.set_viewport_size({"width": 375, "height": 667})
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    assert (report(name).folder / "report.html").stat().st_size < 2_000_000


@pytest.mark.parametrize(("name", "width"), [("anchovy", 1366), ("hostile", 375)])
def test_axe_finds_nothing_serious(report, visit, root, name, width):
    axe = root / ".ci/node_modules/axe-core/axe.min.js"
    if not axe.is_file():
        pytest.skip("axe-core is not in .ci/node_modules (.ci/run installs it)")
    page = visit(report(name), width)
    page.add_script_tag(content=axe.read_text(encoding="utf-8"))
    found = page.evaluate("axe.run({ resultTypes: ['violations'] }).then((r) => r.violations)")
    serious = [each for each in found if each["impact"] in ("serious", "critical")]
    assert [(each["id"], each["nodes"][0]["html"]) for each in serious] == []


def test_names_stay_text(report, visit, hostile_names):
    page = visit(report("hostile"))
    assert page.title() == page.inner_text("h1") == " ".join(hostile_names)
    assert page.locator("#fits table").last.locator("tbody th").all_inner_texts() == list(
        hostile_names[:3]
    )
    assert hostile_names[3] in page.inner_text("#held")
    assert "</script><!-- {level} {{ 1 + 1 }}" in page.inner_text("#assumptions")


def test_an_unfit_stock_says_so_first_and_marks_its_numbers(report, visit):
    page = visit(report("anchovy"))
    assert page.inner_text("main").startswith("These data are unfit for catch advice.")
    assert "No catch advice can be given" in page.inner_text(".answers")
    assert not re.search("advised|safe for", page.inner_text("main"))
    for part in ("choices", "whatif", "stock", "risk", "steady", "checks", "fits"):
        assert "Illustration only" in page.inner_text(f"#{part} h2")
    assert "Illustration only" not in visit(report("fin-whale")).inner_text("main")


# The box of every text, against the figure's edges and against every other text.
_CLASHES = """(files) => files.flatMap((svg) => {
  document.body.innerHTML = svg;
  const frame = document.querySelector("svg").getBoundingClientRect();
  const texts = [...document.querySelectorAll("text")];
  const boxes = texts.map((text) => text.getBoundingClientRect());
  const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 4;
  const outside = (a) => Math.max(
    frame.left - a.left, a.right - frame.right, frame.top - a.top, a.bottom - frame.bottom) > 2;
  return texts
    .filter((_, i) => outside(boxes[i]) || boxes.some((b, j) => j !== i && overlap(boxes[i], b)))
    .map((text) => text.textContent);
})"""


@pytest.mark.parametrize("name", ["anchovy", "hostile", "fin-whale", "exact"])
def test_no_text_in_a_figure_is_clipped_or_overlaps(report, visit, name):
    files = [path.read_text(encoding="utf-8") for path in report(name).folder.glob("figures/*")]
    assert len(files) > 6
    assert visit(report(name)).evaluate(_CLASHES, files) == []
