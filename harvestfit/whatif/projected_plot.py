"""The projected stock and catch of a finished stock."""

from pathlib import Path
from typing import Any

import numpy as np

from harvestfit.plotting import marks, scales
from harvestfit.plotting.output import plot_file
from harvestfit.plotting.style import BLUE, GREEN, INK, ORANGE
from harvestfit.whatif.layout import plot_title, with_unit


def draw(result: dict[str, Any], path: Path) -> None:
    title = plot_title(f"{result['stock']} under {result['policy']}", result["illustration_only"])
    years, bmsy = [row["year"] for row in result["path"]], result["Bmsy"]["q50"]
    asked = [result["level"]["level"]] if result["level"] else []
    panels: Any = ("B", "Stock", BLUE, [bmsy, *asked]), ("catch", "Yearly catch", ORANGE, [])
    with plot_file(path, title) as both:
        for axes, (key, label, colour, levels) in zip(both, panels, strict=True):
            table = np.array([list(row[key].values()) for row in result["path"]], dtype=float).T
            upright = scales.from_zero(with_unit(label, result["unit"]), table, levels)
            scales.frame(axes, "en", scales.over_years("Year", years), upright)
            marks.fan(axes, years, table, colour, label="Median, with 50% and 95% intervals")
        marks.level(both[0], bmsy, "Bmsy (median)", GREEN)
        for level in asked:
            marks.level(both[0], level, "Level asked for", INK, ":")
