"""The page, in a real browser."""

import math
import re

import pandas as pd
import pytest

from harvestfit.report.headlines import TOPICS
from harvestfit.risk.projection import RISKS
from harvestfit.text import chance

_TRY_EACH = """async (rows) => {
  const shown = [], outcome = document.getElementById("outcome");
  for (const { policy, level, horizon } of rows) {
    document.querySelector(`[name=policy][value=${policy}]`).click();
    const boxes = ["level", "horizon"].map((id) => document.getElementById(id));
    [boxes[0].value, boxes[1].value] = [level.toFixed(8), horizon];
    boxes[0].dispatchEvent(new Event("input", { bubbles: true }));
    while (outcome.ariaBusy === "true") await new Promise((done) => setTimeout(done));
    const cells = [...outcome.querySelectorAll("td")];
    const entries = cells.map((td) => [td.id, { ...td.dataset, text: td.textContent }]);
    shown.push(Object.fromEntries(entries));
  }
  return shown;
}"""
_SETTLED = "#outcome[aria-busy=false]"


@pytest.mark.parametrize(
    "name", ["anchovy", "hostile", "fox", "sparse", "extras", "grid", "collapsed", "exact"]
)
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
    page = visit(report("typed"))

    def state():
        page.wait_for_selector(_SETTLED)
        risk = float(page.get_attribute("#p_collapse", "data-share"))
        return risk, page.get_attribute("#fan .median", "d")

    first = state()
    page.press("#level-slider", "End")
    larger = state()
    page.press("#horizon-slider", "End")
    longer = state()
    assert first[0] < larger[0] < longer[0]
    assert len({first[1], larger[1], longer[1]}) == 3
    assert "from 2030 to the start of 2080" in page.inner_text("#held")


@pytest.mark.parametrize(
    ("name", "readings"),
    [
        ("typed", {"8,5": "8.5", "8.5": "8.5", "1,200": "1,200", "0,125": "0.125", " ,5": "0.5"}),
        ("hostile", {"8,5": "8,5", "8.5": "8,5", "1.200": "1\u00a0200", "1 200,5": "1\u00a0200,5"}),
    ],
)
def test_panel_reads_either_decimal_mark(report, visit, name, readings):
    page = visit(report(name))
    for typed, read in readings.items():
        page.fill("#level", typed)
        assert f" {read} " in page.text_content("#held")


def test_panel_keeps_each_policy_and_steps_effort_by_hundredths(report, visit):
    page = visit(report("typed"))
    page.fill("#level", "8,5")
    page.check("[value=effort]")
    page.fill("#level", "0.28")
    page.press("#level", "ArrowUp")
    page.press("#level-slider", "ArrowRight")
    assert "harvest rate of 0.3 per year" in page.inner_text("#held")
    page.check("[value=quota]")
    assert page.input_value("#level") == "8,5"
    page.check("[value=effort]")
    assert page.input_value("#level") == "0.3"


def test_a_long_projection_gives_way_to_new_input(report, visit):
    page = visit(report("fox"))
    busy = page.evaluate("""() => ["1000", "5"].map((years) => {
      const box = document.getElementById("horizon");
      box.value = years;
      box.dispatchEvent(new Event("input", { bubbles: true }));
      return document.getElementById("outcome").ariaBusy;
    })""")
    assert busy == ["true", "false"]
    page.evaluate("new Promise((done) => setTimeout(done, 100))")
    assert page.is_visible(_SETTLED)
    assert str(report("fox").summary["status"]["year"] + 5) in page.inner_text("#held")


@pytest.mark.parametrize(
    ("box", "typed"),
    [("level", "-1"), ("level", ""), ("level", "8,5,1"), ("horizon", "2.5"), ("horizon", "5000")],
)
def test_panel_shows_no_risk_for_bad_input(report, visit, box, typed):
    page = visit(report("typed"))
    page.fill(f"#{box}", typed)
    assert page.is_visible("#invalid") and not page.is_visible("#outcome")
    page.fill(f"#{box}", "5")
    assert page.is_visible("#outcome") and not page.is_visible("#invalid")


_CUT_OFF = """() => [...document.querySelectorAll("main *:not(svg *)")]
  .filter((each) => each.checkVisibility() && (each.getBoundingClientRect().right > innerWidth
    || (each.matches("td, th, p, h2, h3") && each.scrollWidth > each.clientWidth + 1)))
  .map((each) => each.outerHTML.slice(0, 80))"""


@pytest.mark.parametrize("name", ["anchovy", "hostile", "grid", "overfished", "collapsed", "exact"])
def test_fits_a_laptop_and_a_phone(report, visit, name):
    page = visit(report(name), height=720)
    assert page.locator(".answer").evaluate_all("(all) => all.map((each) => each.id)") == [*TOPICS]
    assert page.locator("#trust .headline").bounding_box()["y"] < 700
    assert not re.search(r"\b(nan|None|inf|undefined|1 years|1 años)\b", page.inner_text("main"))
    for width in 1366, 800, 360:
        page.set_viewport_size({"width": width, "height": 720})
        assert page.evaluate("document.documentElement.scrollWidth") == width
        assert page.evaluate(_CUT_OFF) == []
    assert (report(name).folder / "report.html").stat().st_size < 2_000_000


@pytest.mark.parametrize("name", ["anchovy", "fox", "typed"])
def test_every_link_leads_somewhere(report, visit, name):
    page = visit(report(name))
    links = page.locator("a").evaluate_all("(all) => all.map((a) => a.getAttribute('href'))")
    assert {"advice.docx", "report.pdf", "workbook.xlsx", "#working", "#assumptions"} <= set(links)
    for link in links:
        if link.startswith("#"):
            assert page.locator(link).count() == 1
        else:
            assert (report(name).folder / link).is_file()


def test_downloads_are_named_for_the_stock_and_year(report, visit):
    page = visit(report("anchovy"))
    for file in "advice.docx", "report.pdf", "workbook.xlsx":
        with page.expect_download() as download:
            page.click(f"[href='{file}']")
        assert download.value.suggested_filename == f"peruvian-anchovy-1974-{file}"
        assert download.value.path().read_bytes() == (report("anchovy").folder / file).read_bytes()


def test_the_link_to_the_index_keeps_its_filter(assessed, chromium, tmp_path):
    for name in "index.html", "portfolio.csv":
        (tmp_path / name).touch()
    assessed("typed").save(tmp_path / "typed")
    page = chromium.new_page()
    page.goto((tmp_path / "typed/report.html").as_uri() + "?state=overfished")
    page.click("text=All stocks")
    assert page.url == (tmp_path / "index.html").as_uri() + "?state=overfished"
    page.close()


def test_the_dark_theme_reaches_the_charts_but_not_the_printer(report, visit):
    page = visit(report("fox"))

    def brightness(selector, part):
        colour = page.locator(selector).first.evaluate(f"(each) => getComputedStyle(each).{part}")
        return sum(map(int, re.findall(r"\d+", colour)[:3])) / 765

    for scheme, media, dark in ("light", "screen", 0), ("dark", "screen", 1), ("dark", "print", 0):
        page.emulate_media(color_scheme=scheme, media=media)
        assert round(brightness("body", "backgroundColor")) != dark
        assert round(brightness("#figure-kobe path", "fill")) != dark
        assert round(brightness("#figure-kobe text:text('Healthy')", "fill")) == dark


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.parametrize(("name", "width"), [("anchovy", 1366), ("hostile", 360)])
def test_axe_finds_nothing(report, visit, root, name, width, scheme):
    axe = root / ".ci/node_modules/axe-core/axe.min.js"
    if not axe.is_file():
        pytest.skip("axe-core is not in .ci/node_modules (.ci/run installs it)")
    page = visit(report(name), width)
    page.emulate_media(color_scheme=scheme)
    page.evaluate("document.querySelector('details')?.setAttribute('open', '')")
    page.add_script_tag(content=axe.read_text(encoding="utf-8"))
    faults = page.evaluate("axe.run({ resultTypes: ['violations'] }).then((r) => r.violations)")
    assert [(each["id"], each["nodes"][0]["html"]) for each in faults] == []


def test_names_stay_text(report, visit, hostile_names):
    page = visit(report("hostile"))
    assert page.title() == page.inner_text("h1") == " ".join(hostile_names)
    assert page.locator("#diagnostics table").last.locator("tbody th").all_inner_texts() == list(
        hostile_names[:3]
    )
    assert hostile_names[3] in page.inner_text("#held")
    assert "</script><!-- {level} {{ 1 + 1 }}" in page.inner_text("#assumptions")


def test_an_unfit_stock_shows_its_stopgap_and_no_other_catch(report, visit):
    page, stopgap = visit(report("anchovy")), report("anchovy").summary["stopgap"]
    assert page.inner_text("#catch .headline").startswith(f"A stopgap of {stopgap['catch']:.3g} ")
    assert page.locator("#advice tbody tr").last.inner_text().endswith(f"{stopgap['catch']:.3g}")
    assert page.locator("#quotas, .matrix, #figure-outlook").count() == 0
    assert not page.is_visible("#outcome")
    page.click("#whatif summary")
    assert page.is_visible("#outcome") and page.input_value("#level") == f"{stopgap['catch']:.3g}"
    for part in ("whatif", "stock", "diagnostics", "working"):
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


@pytest.mark.parametrize("name", ["anchovy", "hostile", "grid", "overfished", "fin-whale"])
def test_no_text_in_a_figure_is_clipped_or_overlaps(report, visit, name):
    files = [path.read_text(encoding="utf-8") for path in report(name).folder.glob("figures/*")]
    assert len(files) > 3
    assert visit(report(name)).evaluate(_CLASHES, files) == []
