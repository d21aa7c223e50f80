"""The projected stock and catch of a finished stock."""

from pathlib import Path
from typing import Any

from harvestfit.whatif.canvas import BLUE, GREEN, ORANGE, panels, with_unit


def _fan(axes: Any, result: dict[str, Any], key: str, label: str, colour: str) -> None:
    years = [row["year"] for row in result["path"]]

    def line(quantile: str) -> list[float]:
        return [row[key][quantile] for row in result["path"]]

    axes.plot(years, line("q50"), color=colour, linewidth=2, label="Median", clip_on=False)
    for low, high, share, alpha in (("q25", "q75", 50, 0.35), ("q025", "q975", 95, 0.15)):
        style = {"color": colour, "alpha": alpha, "linewidth": 0}
        axes.fill_between(years, line(low), line(high), label=f"{share}% interval", **style)
    axes.set(xlabel="Year", ylabel=with_unit(label, result["unit"]), xlim=(years[0], years[-1]))
    axes.locator_params(axis="x", integer=True)


def draw(result: dict[str, Any], path: Path) -> None:
    title = f"{result['stock']} under {result['policy']}"
    with panels(path, title, result["illustration_only"]) as (left, right):
        _fan(left, result, "B", "Stock", BLUE)
        _fan(right, result, "catch", "Yearly catch", ORANGE)
        left.axhline(result["Bmsy"]["q50"], color=GREEN, linestyle="--", label="Bmsy (median)")
        if asked := result["level"]:
            left.axhline(asked["level"], color="black", linestyle=":", label="Level asked for")
        for axes in (left, right):
            axes.set_ylim(bottom=0)
