"""Every rule in every world, on a finished stock: the result, in words and as a plot."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from harvestfit.advice import trials
from harvestfit.advice.loop import ClosedLoop
from harvestfit.advice.observation import lag_of
from harvestfit.advice.worlds import WORLDS
from harvestfit.arrays import rounded
from harvestfit.inference.updating.indices import ASSUMED_SD
from harvestfit.results import Stored
from harvestfit.risk.future import future_of
from harvestfit.seeds import one_thread
from harvestfit.text import chance, numbers, say
from harvestfit.whatif.layout import paragraph, table

Result = dict[str, Any]
_OFTEN_THINNED = 0.1


def run(stored: Stored, years: int) -> Result:
    """Return all that is said of the test, as JSON can hold it."""
    summary, stock = stored.summary, stored.stock
    loop, advice = ClosedLoop(stored.fit, future_of(stored.fit), years), summary.advice
    moved = advice.settings if advice and advice.chosen in ("best", "safest") else None
    model, own = stock.settings.risk.rule.model_copy(update=moved), trials.own_rules(loop)
    with one_thread():
        rows = trials.trial_rows(
            loop, trials.yardsticks(loop, model) | trials.stopgaps(loop) | own, WORLDS
        )
    return rounded(
        {
            "illustration_only": summary.verdict.level == "unfit",
            "stock": summary.stock,
            "verdict": summary.verdict.level,
            "unit": summary.unit,
            "year": summary.status.year,
            "years": years,
            "futures": len(loop.truths),
            "limit": summary.thresholds.limit,
            "lag": lag_of(stock),
            "indices": [index.name for index in stock.running_indices],
            "assumed_survey": not stock.has_table,
            "own_rules": list(own),
            "rules": rows,
        }
    )


def _last_rows(result: Result, world: str) -> list[dict[str, Any]]:
    return [r for r in result["rules"] if (r["world"], r["horizon"]) == (world, result["years"])]


def _label(result: Result, rule: str, language: str) -> str:
    return rule if rule in result["own_rules"] else say(language, f"advice.rule.{rule}")


def _heading(result: Result, language: str) -> Iterator[str]:
    def line(key: str) -> str:
        return say(language, f"advice.command.{key}", **result, sd=ASSUMED_SD)

    if result["illustration_only"]:
        yield line("unfit")
    yield line("heading")
    yield line("assumed" if result["assumed_survey"] else "seen" if result["indices"] else "blind")
    if result["unit"]:
        yield line("unit")


def _fitted_table(result: Result, language: str) -> str:
    chances = ("p_below_limit", "added_risk", "p_collapse", "p_green")
    columns = ("first_catch", "mean_catch", "variability", *chances)
    lines = [["", *(say(language, f"advice.column.{key}") for key in columns)]]
    for row in _last_rows(result, "fitted"):
        cells = [numbers.significant(row[key], language) for key in columns[:2]]
        cells.append(numbers.percent(round(row["variability"], 2), language))
        cells += [
            f"{100 * row[key]:+.0f}" if key == "added_risk" else chance(row[key], language)
            for key in chances
        ]
        lines.append([_label(result, row["rule"], language), *cells])
    return table(lines)


def _worlds_table(result: Result, language: str) -> str:
    lines = [["", *WORLDS]]
    for rows in zip(*(_last_rows(result, world) for world in WORLDS), strict=True):
        chances = (chance(row["p_below_limit"], language) for row in rows)
        lines.append([_label(result, rows[0]["rule"], language), *chances])
    return table(lines)


def _notes(result: Result, language: str) -> Iterator[str]:
    for world in list(WORLDS)[1:]:
        yield f"{world}: {say(language, f'advice.world.{world}')}."
    if (thinned := max(row["p_thinned"] for row in result["rules"])) > _OFTEN_THINNED:
        yield say(language, "advice.command.thinned", share=thinned)


def describe(result: Result, language: str) -> str:
    def titled(key: str, body: str) -> str:
        return f"{paragraph([say(language, f'advice.command.{key}', **result)])}\n{body}"

    parts = [
        paragraph(_heading(result, language)),
        titled("fitted", _fitted_table(result, language)),
        titled("worlds", _worlds_table(result, language)),
        paragraph(_notes(result, language)),
    ]
    return "\n\n".join(parts)


def draw(result: Result, path: Path, language: str) -> None:
    """Draw yield against risk: a panel for each world, and the key in the last."""
    from harvestfit.plotting import scales
    from harvestfit.plotting.output import plot_file
    from harvestfit.plotting.style import SERIES

    title = say(language, "advice.command.title", **result)
    if result["illustration_only"]:
        title += say(language, "advice.command.illustration")
    rows = [row for world in WORLDS for row in _last_rows(result, world)]
    catch, risk = (say(language, f"advice.tradeoff.{key}", **result) for key in ("catch", "risk"))
    catch += f" ({result['unit']})" if result["unit"] else ""
    most = max(0.1, *(row["p_below_limit"] for row in rows))
    across = scales.Scale(risk, -0.03 * most, 1.05 * most, "percent")
    upright = scales.from_zero(catch, [row["mean_catch"] for row in rows])
    with plot_file(path, title, columns=4, rows=2) as (*panels, key, spare):
        for axes, world in zip(panels, WORLDS, strict=True):
            scales.frame(axes, language, across, upright)
            axes.set_title(
                say(language, f"advice.world.{world}"), y=1.14, loc="left", weight="bold"
            )
            marks = []
            for i, row in enumerate(_last_rows(result, world)):
                look: Any = {"marker": "os^DvPX*"[i % 8], "color": SERIES[i % len(SERIES)]}
                place = row["p_below_limit"], row["mean_catch"]
                marks += axes.plot(*place, linestyle="", markersize=9, clip_on=False, **look)
        labels = [_label(result, row["rule"], language) for row in _last_rows(result, "fitted")]
        key.set_axis_off()
        spare.set_axis_off()
        key.legend(marks, labels, loc="center left", labelspacing=0.8)
