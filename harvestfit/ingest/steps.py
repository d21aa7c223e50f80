"""Questions that a series raises by its values alone: a lasting step, or a run of fillers."""

from collections import Counter

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.errors import Place
from harvestfit.ingest.asking import doubt, offer
from harvestfit.ingest.changes import Years, changed_in, changing
from harvestfit.ingest.config import Config

_WINDOW = 3
# A step must be at least this factor, and this many times the series' usual change on logs.
_INDEX_STEP = (5.5, 4.0)
_CATCH_STEP = (6.0, 7.0)
_FEWEST_FILLERS = 3
_FILLER_GAP = 10


def steps(values: Floats, least: float, unusual: float) -> dict[int, float]:
    """Return the factor of each lasting step, by the position of the first value after it.

    Each of up to three positive values before the step must lie well to one side of each of those
    after it. A single odd value is no step: that is for the checks of the fit.

    >>> steps(np.array([9, 8, 9, 7, np.nan, 8000, 7000, 6000]), 6, 5)
    {5: 875.0}
    >>> steps(np.array([9, 8, 9, 7000, 7, 8, 7, 6000]), 6, 5)
    {}
    """
    (places,) = np.nonzero(values > 0)
    logs, found = np.log(values[places]), {}
    moves = np.abs(np.diff(logs))
    for at in np.flatnonzero(moves[1:-1] >= np.log(least)) + 2:
        before, after = logs[max(at - _WINDOW, 0) : at], logs[at : at + _WINDOW]
        size = np.median(after) - np.median(before)
        gap = max(after.min() - before.max(), before.min() - after.max())
        usual = np.mean(np.delete(moves, at - 1)[max(at - 11, 0) : at + 9])
        is_large = min(abs(size), moves[at - 1]) >= max(np.log(least), unusual * usual)
        if is_large and gap > abs(size) / 2:
            found[int(places[at])] = round(float(np.exp(size)), 12)
    return found


def _catch_steps(catch: Floats) -> dict[int, float]:
    """Return the steps near 10, 100 or more, but for a rise in a fishery's first two years."""
    return {
        at: factor
        for at, factor in steps(catch, *_CATCH_STEP).items()
        if not 18 < max(factor, 1 / factor) < 50 and (factor < 1 or (catch[:at] > 0).sum() > 2)
    }


def check_level(name: str, values: Floats, years: Years, origin: str, config: Config) -> None:
    """Ask about a step in the catch or an index, unless the settings say what it is."""
    if name == "catch" and config.settings.is_wildlife:
        return  # Animals have no other unit, and hunts open and close.
    found = _catch_steps(values) if name == "catch" else steps(values, *_INDEX_STEP)
    for at, factor in found.items():
        year, since = int(years[at]), years[:at][values[:at] > 0][-1]
        if any(since < stated <= year for stated in changed_in(config, name)):
            continue
        power = 10.0 ** round(abs(np.log10(factor)))
        way, by = ("divide", 1 / power) if factor > 1 else ("multiply", power)
        choices = [
            offer("change.split", changing([name], year, "split"), names=[name], year=year),
            offer(f"change.{way}", changing([name], year, by), year=year, factor=power),
            offer("change.real", changing([name], year, 1)),
            offer("change.convert"),
        ]
        cause = doubt(
            f"change.{'rises' if factor > 1 else 'falls'}", factor=max(factor, 1 / factor)
        )
        raise config.ask(cause, Place(origin, year=year, column=name), *choices[name == "catch" :])


def without_fillers(name: str, values: Floats, years: Years, origin: str, config: Config) -> Floats:
    """Return an index without the value that stands for "missing", and ask about a likely one."""
    stated = config.settings.table.placeholders.get(name)
    if stated is not None:
        return values if stated is False else np.where(values == stated, np.nan, values)
    counts = Counter(values[values > 0].tolist())
    filler, count = max(counts.items(), key=lambda item: item[1], default=(0.0, 0))
    others = np.array([value for value in counts if value != filler])
    if count < _FEWEST_FILLERS or len(others) < _FEWEST_FILLERS:
        return values
    is_far = not others.min() / _FILLER_GAP < filler < others.max() * _FILLER_GAP
    # A run of ones is no chance in an index whose other values have digits enough never to repeat.
    is_alone = (
        filler == 1 and count + len(others) == counts.total() and (others.round(1) != others).any()
    )
    if is_far or (is_alone and np.ptp(years[values == filler]) < count):
        raise config.ask(
            doubt("filler.ask", value=f"{filler:g}", count=count),
            Place(origin, year=int(years[values == filler][0]), column=name),
            offer("filler.missing", {"table": {"placeholders": {name: filler}}}),
            offer("filler.real", {"table": {"placeholders": {name: False}}}),
        )
    return values
