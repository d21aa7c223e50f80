"""The manual's example of an absolute survey, a covariate and an escapement rule."""

import re
import tomllib

import numpy as np
from pytest import approx

from harvestfit.advice.outlook import look_ahead


def test_the_example_finds_what_was_planted_and_compares_the_rules(
    root, tmp_path, monkeypatch, fit_of
):
    page = (root / "docs/advice.md").read_text(encoding="utf-8")
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", page, flags=re.DOTALL))
    (tmp_path / "data").mkdir()
    monkeypatch.chdir(tmp_path)
    exec(blocks["python"], {})
    fit = fit_of(tmp_path / "data/pelagic.csv", **tomllib.loads(blocks["toml"]))
    assert np.median(fit.draws.dynamics.msy) == approx(6, rel=0.2)
    assert np.median(fit.draws.values["effect"]) == approx(-0.16, abs=0.06)
    sections = look_ahead(fit, {"level": "fit"}).sections
    assert sections["advice"]["by_survey"][0] == {"survey": 5, "catch": 0}
    rows = {row["rule"]: row for row in sections["rules"] if row["world"] == "fitted"}
    assert rows["peru"]["p_collapse"] < rows.get("ices_rule", rows["model"])["p_collapse"]
    assert 0 < rows["peru"]["mean_catch"] < rows["known_biomass"]["mean_catch"]
