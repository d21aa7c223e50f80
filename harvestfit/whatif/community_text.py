"""The prospects for two species, in words and as JSON."""

import math
from collections.abc import Iterator
from typing import Any

from harvestfit.text import chance
from harvestfit.theory import PairEquilibrium
from harvestfit.whatif.community import Prospects
from harvestfit.whatif.layout import amount, duration, illustration, interval, paragraph, table


def _eigenvalues(point: PairEquilibrium) -> str:
    first, second = point.eigenvalues
    if first.imag:
        real = 0.0 if point.kind == "centre" else first.real
        return f"{amount(real, 3)} ± {amount(abs(first.imag), 3)}i"
    return f"{amount(first.real, 3)}, {amount(second.real, 3)}"


def _equilibria(prospects: Prospects) -> str:
    rows = [
        [point.kind, *map(amount, point.stocks), _eigenvalues(point)]
        for point in prospects.equilibria
    ]
    return table([["Equilibrium", *prospects.community.names, "Eigenvalues (per year)"], *rows])


def _outcome(outcome: str, names: tuple[str, str]) -> str:
    return {
        "1 wins": f"{names[0]} wins",
        "2 wins": f"{names[1]} wins",
        "coexistence": "they coexist",
        "start decides": "the start decides which wins",
        "both lost": "both are lost",
        "neutral": "neither has an edge, and they settle on a line of equilibria",
    }[outcome]


def _long_run(prospects: Prospects) -> Iterator[str]:
    names = prospects.community.names
    if prospects.outcome:
        yield f"In the long run, {_outcome(prospects.outcome, names)}."
    if not prospects.community.is_uncertain:
        return
    if prospects.outcomes:
        shares = (f"{_outcome(name, names)}, {chance(p)}" for name, p in prospects.outcomes.items())
        yield f"Chances: {'; '.join(shares)}."
    yield f"Chance of a stable equilibrium or cycle with both: {chance(prospects.p_coexistence)}."
    for name, sizes in zip(names, prospects.coexistence or (), strict=False):
        yield f"There, {name} is at {interval(sizes)}."


def _losses(prospects: Prospects) -> Iterator[str]:
    community, years = prospects.community, duration(prospects.years)
    if prospects.path is None or prospects.losses is None:
        yield "Give the starting sizes --N1 and --N2 for the chance that either is lost."
        return
    yield f"A species is lost once it is down to {amount(100 * prospects.lost)}% of its start."
    for i, name in enumerate(community.names):
        start, end, when = prospects.path[0, i], prospects.path[-1, i], prospects.lost_at(i)
        fate = f"is at {amount(end, 3)} after {years}"
        if math.isfinite(when):
            fate = f"is lost in {amount(when, 3)}"
        yield f"From {amount(start, 3)}, {name} {fate} years."
    if community.is_uncertain:
        cases = zip((*community.names, "either"), prospects.losses, strict=True)
        chances = "; ".join(f"{name}, {chance(share)}" for name, share in cases)
        yield f"Chance of being lost within {years} years: {chances}."


def describe(prospects: Prospects, harvest: dict[str, float]) -> str:
    community = prospects.community
    taken = ", ".join(f"{name} = {amount(value)}" for name, value in harvest.items() if value)
    heading = [
        *map(illustration, community.unfit),
        f"{community.title}.",
        *community.basis,
        f"Harvest per year: {taken or 'none'}.",
    ]
    parts = [paragraph(heading), _equilibria(prospects)]
    parts += [paragraph(_long_run(prospects)), paragraph(_losses(prospects))]
    return "\n\n".join(filter(None, parts))


def summary(prospects: Prospects, harvest: dict[str, float]) -> dict[str, Any]:
    community, path = prospects.community, prospects.path
    return {
        "illustration_only": bool(community.unfit),
        "model": community.model,
        "species": community.names,
        "harvest": harvest,
        "equilibria": [
            {
                "stocks": point.stocks,
                "kind": point.kind,
                "stable": point.stable,
                "eigenvalues": [{"real": z.real, "imaginary": z.imag} for z in point.eigenvalues],
            }
            for point in prospects.equilibria
        ],
        "outcome": prospects.outcome,
        "draws": len(community.draws.g),
        "p_outcomes": prospects.outcomes,
        "p_coexistence": prospects.p_coexistence,
        "coexistence": prospects.coexistence,
        "horizon": prospects.years,
        "lost_share": prospects.lost,
        "final_stocks": None if path is None else path[-1].tolist(),
        "years_to_loss": None if path is None else [prospects.lost_at(i) for i in (0, 1)],
        "p_lost": prospects.losses and prospects.losses[:2],
        "p_either_lost": prospects.losses and prospects.losses[2],
    }
