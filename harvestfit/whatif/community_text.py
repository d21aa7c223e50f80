"""The outlook for two species, in words and as JSON."""

import math
from collections.abc import Iterator
from typing import Any

from harvestfit.text import chance
from harvestfit.theory import PairEquilibrium
from harvestfit.whatif.community import Outlook
from harvestfit.whatif.layout import amount, duration, illustration, interval, paragraph, table


def _eigenvalues(point: PairEquilibrium) -> str:
    first, second = point.eigenvalues
    if first.imag:
        real = 0.0 if point.kind == "centre" else first.real
        return f"{amount(real, 3)} ± {amount(abs(first.imag), 3)}i"
    return f"{amount(first.real, 3)}, {amount(second.real, 3)}"


def _equilibria(outlook: Outlook) -> str:
    rows = [
        [point.kind, *map(amount, point.stocks), _eigenvalues(point)]
        for point in outlook.equilibria
    ]
    return table([["Equilibrium", *outlook.community.names, "Eigenvalues (per year)"], *rows])


def _outcome(outcome: str, names: tuple[str, str]) -> str:
    return {
        "1 wins": f"{names[0]} wins",
        "2 wins": f"{names[1]} wins",
        "coexistence": "they coexist",
        "start decides": "the start decides which wins",
        "both lost": "both are lost",
        "neutral": "neither has an edge, and they settle on a line of equilibria",
    }[outcome]


def _long_run(outlook: Outlook) -> Iterator[str]:
    names = outlook.community.names
    if outlook.outcome:
        yield f"In the long run, {_outcome(outlook.outcome, names)}."
    if not outlook.community.is_uncertain:
        return
    if outlook.outcomes:
        shares = (f"{_outcome(name, names)}, {chance(p)}" for name, p in outlook.outcomes.items())
        yield f"Chances: {'; '.join(shares)}."
    yield f"Chance of a stable equilibrium or cycle with both: {chance(outlook.p_coexistence)}."
    for name, sizes in zip(names, outlook.coexistence or (), strict=False):
        yield f"There, {name} is at {interval(sizes)}."


def _losses(outlook: Outlook) -> Iterator[str]:
    community, years = outlook.community, duration(outlook.years)
    if outlook.path is None or outlook.losses is None:
        yield "Give the starting sizes --N1 and --N2 for the chance that either is lost."
        return
    yield f"A species is lost once it is down to {amount(100 * outlook.lost)}% of its start."
    for i, name in enumerate(community.names):
        start, end, when = outlook.path[0, i], outlook.path[-1, i], outlook.lost_at(i)
        fate = f"is at {amount(end, 3)} after {years}"
        if math.isfinite(when):
            fate = f"is lost in {amount(when, 3)}"
        yield f"From {amount(start, 3)}, {name} {fate} years."
    if community.is_uncertain:
        cases = zip((*community.names, "either"), outlook.losses, strict=True)
        chances = "; ".join(f"{name}, {chance(share)}" for name, share in cases)
        yield f"Chance of being lost within {years} years: {chances}."


def describe(outlook: Outlook, harvest: dict[str, float]) -> str:
    community = outlook.community
    taken = ", ".join(f"{name} = {amount(value)}" for name, value in harvest.items() if value)
    heading = [
        *map(illustration, community.unfit),
        f"{community.title}.",
        *community.basis,
        f"Harvest per year: {taken or 'none'}.",
    ]
    parts = [paragraph(heading), _equilibria(outlook)]
    parts += [paragraph(_long_run(outlook)), paragraph(_losses(outlook))]
    return "\n\n".join(filter(None, parts))


def summary(outlook: Outlook, harvest: dict[str, float]) -> dict[str, Any]:
    community, path = outlook.community, outlook.path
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
            for point in outlook.equilibria
        ],
        "outcome": outlook.outcome,
        "draws": len(community.draws.g),
        "p_outcomes": outlook.outcomes,
        "p_coexistence": outlook.p_coexistence,
        "coexistence": outlook.coexistence,
        "horizon": outlook.years,
        "lost_share": outlook.lost,
        "final_stocks": None if path is None else path[-1].tolist(),
        "years_to_loss": None if path is None else [outlook.lost_at(i) for i in (0, 1)],
        "p_lost": outlook.losses and outlook.losses[:2],
        "p_either_lost": outlook.losses and outlook.losses[2],
    }
