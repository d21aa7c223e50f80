"""A herd's report speaks of animals and hunting, and leads with how many there are."""

import html
import re
import shutil
import subprocess
import zipfile

import numpy as np
import pandas as pd
import pytest

import harvestfit
from harvestfit.report.portfolio import write_portfolio
from harvestfit.text import LANGUAGES, catalogue
from harvestfit.whatif.projected_text import describe

FISHING = {
    "en": r"\w*fish\w*|stocks?|catch\w*|caught|biomass|fleets?|landings|cpue|tonnes|kobe|ices|gear",
    "es": r"\w*pes[cq]\w*|peces|stocks?|captur\w*|biomasa|flotas?|desembar\w*|cpue|kobe|ciem|veda",
}


def _few_counts(table):
    return table.assign(Census=np.where(table.Year == 2024, table.Census, np.nan))


CASES = {
    "deer": (lambda table: table, {"wildlife": {"animal": "deer"}}),
    "known K": (
        lambda table: table,
        {"wildlife": {"target": 800}, "priors": {"K": {"range": [3000, 5000]}}},
    ),
    "unfit": (_few_counts, {}),
}


def words_of(folder):
    """Return what a reader sees in the page, the sheet, the workbook and the PDF."""
    page = (folder / "report.html").read_text(encoding="utf-8")
    parts = [re.sub(r"<(script|style)\b.*?</\1>", "", page, flags=re.DOTALL)]
    for name, inside in (
        ("advice.docx", "word/document.xml"),
        ("workbook.xlsx", "xl/sharedStrings.xml"),
    ):
        with zipfile.ZipFile(folder / name) as archive:
            parts.append(archive.read(inside).decode())
    described = re.findall(r'(?:alt|aria-label|descr)="([^"]*)"', " ".join(parts))
    texts = [html.unescape(re.sub(r"<[^>]*>", " ", part)) for part in parts] + described
    if shutil.which("pdftotext"):
        texts.append(subprocess.check_output(["pdftotext", folder / "report.pdf", "-"]).decode())
    return texts


@pytest.mark.parametrize(
    ("case", "language"), [("deer", "en"), ("known K", "es"), ("unfit", "en"), ("unfit", "es")]
)
def test_no_word_is_of_fishing(root, tmp_path, case, language):
    change, settings = CASES[case]
    settings = settings | {"name": "Red deer", "language": language, "sampler": {"ess": 400}}
    table = change(pd.read_csv(root / "data/deer.csv"))
    done = harvestfit.assess(harvestfit.read_stock(table, settings))
    assert (done.summary()["advice"] is None) == (case == "unfit")
    done.save(tmp_path / "deer")
    texts = words_of(tmp_path / "deer")
    write_portfolio(tmp_path, ["deer"], {})  # A herd has no risk of collapse to list.
    assert pd.read_csv(tmp_path / "portfolio.csv").p_collapse.isna().all()
    pattern = re.compile(rf"(?:\S+ ){{0,3}}\b(?:{FISHING[language]})\b", re.IGNORECASE)
    assert {found for text in texts for found in pattern.findall(text)} == set()
    asked = [
        catalogue(language)[f"wildlife.instead.report.{t}.question"] for t in ("state", "catch")
    ]
    assert texts[0].index(asked[0]) < texts[0].index(asked[1])


def test_whatif_names_the_herds_own_threshold_and_no_share_of_an_unknown_k(root):
    growing = pd.read_csv(root / "data/deer.csv").head(10)
    stock = harvestfit.read_stock(growing, {"sampler": {"ess": 400}})
    said = describe(harvestfit.assess(stock).whatif(quota=100, years=10))
    assert "Extinct by then (under 2)" in said and "Under half of today's size" in said
    assert not re.search("Bmsy|of K|fleet", said)


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_sentence_in_place_of_another_has_one_to_replace(language):
    keys = catalogue(language).keys()
    instead = {key.removeprefix("wildlife.instead.") for key in keys if ".instead." in key}
    assert instead <= keys
