"""The result of a policy on a finished stock, in words."""

from collections.abc import Iterator
from typing import Any

from harvestfit.arrays import Quantiles
from harvestfit.text import chance
from harvestfit.whatif.layout import amount, illustration, interval, paragraph, table

Result = dict[str, Any]


def _heading(result: Result) -> Iterator[str]:
    if result["illustration_only"]:
        yield illustration(result["stock"])
    yield f"{result['stock']} under {result['policy']}, from the start of {result['year']}."
    if result["policy"] == "the control rule":
        yield "Biomass is taken as known here. `harvestfit rules` tests the rule on noisy data."
    if result["unit"]:
        yield f"Stock and catch are in {result['unit']}."
    if result["verdict"] == "caution":
        yield "The verdict on this assessment is caution; its report says why."
    if (already := result["p_collapsed_at_start"]) > 0.5 and result["msy_determined"]:
        yield f"The stock probably starts collapsed ({chance(already)}), so look to rebuilding."


def _risks(result: Result) -> str:
    limits, rows = result["thresholds"], result["risk"]
    extinct = "a millionth of K" if limits["extinct"] is None else amount(limits["extinct"])
    labels = {
        "p_extinct": f"Extinct by then (under {extinct})",
        "p_collapse": f"Collapsed by then (ever under {amount(100 * limits['collapse'])}% of K)",
        "p_below_limit": f"Below the limit then ({amount(limits['limit'])} Bmsy)",
        "p_rebuilt": "At or above Bmsy then",
        "p_green": "Green then (B ≥ Bmsy and F ≤ Fmsy)",
        "p_halved": "Under half of today's size then",
        "p_beyond_fleet": "Beyond the fleet by then (see below)",
    }
    shown = rows[0] if result["msy_determined"] else ("p_extinct", "p_halved")
    labels = {key: label for key, label in labels.items() if key in shown}
    lines = [["Chance after", *(f"{row['horizon']} years" for row in rows)]]
    lines += [[label, *(chance(row[key]) for row in rows)] for key, label in labels.items()]
    error = max(row[f"{key}_se"] for row in rows for key in labels)
    note = f"Monte Carlo standard error: at most {amount(100 * error, 1)} percentage points."
    notes = [note]
    if "p_beyond_fleet" in labels:
        notes.append(
            "Each catch is taken in full, however the stock falls. Beyond the fleet means an F "
            "over 1.5 times the greater of Fmsy and the highest past F."
        )
    return f"{table(lines)}\n{paragraph(notes)}"


def _wait(years: Quantiles, result: Result) -> str:
    beyond = f"over {len(result['path']) - 1}"
    return f"{beyond}, if ever" if years["q025"] is None else interval(years, 4, beyond)


def _course(result: Result) -> Iterator[str]:
    for t in (0, *(row["horizon"] for row in result["risk"])):
        yield f"Stock in {result['path'][t]['year']}: {interval(result['path'][t]['B'])}."
    yield f"Years to extinction: {_wait(result['years_to']['extinction'], result)}."
    if not result["msy_determined"]:  # Collapse and Bmsy are shares of K, which is then unknown.
        return
    yield f"Years to collapse: {_wait(result['years_to']['collapse'], result)}."
    years = f"over {len(result['path']) - 1}" if result["to_bmsy"] is None else result["to_bmsy"]
    yield f"Years until it is more likely than not to be at Bmsy: {years}."


def _level(result: Result) -> Iterator[str]:
    if (asked := result["level"]) is None:
        return
    level = asked["name"]
    move = f"{'rise' if asked['rising'] else 'fall'} to {level}"
    yield f"Years to {move}: {_wait(asked['years'], result)}."
    for row in asked["reached"]:
        yield f"Chance to {move} by {result['year'] + row['horizon']}: {chance(row['p'])}."
    for row in asked["quota_to_reach"] or ():
        aim = f"gives a {amount(100 * row['p'])}% chance of being above {level} in {asked['by']}"
        if row["quota"] is None:
            yield f"Not even a closure {aim}."
        else:
            yield f"A quota of {amount(row['quota'], 3)} {aim}."


def describe(result: Result) -> str:
    parts = [paragraph(_heading(result)), _risks(result)]
    parts += [paragraph(_course(result)), paragraph(_level(result))]
    return "\n\n".join(filter(None, parts))
