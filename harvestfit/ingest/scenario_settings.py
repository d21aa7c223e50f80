"""A stock's scenarios, each checked against its table."""

import itertools
import math
from dataclasses import replace

from harvestfit.files import folded
from harvestfit.ingest.columns import matching
from harvestfit.ingest.config import Config
from harvestfit.ingest.setting_errors import nearest
from harvestfit.settings.layers import by_keys, laid_over
from harvestfit.settings.scenarios import MOST_SCENARIOS, Scenario, crossed
from harvestfit.stock import Stock
from harvestfit.text import message


def scenarios_of(config: Config) -> list[Scenario]:
    """Return the named scenarios and then the grid's, or none if the stock is fitted once."""
    named, grid = config.settings.scenario, config.settings.grid
    _check_grid(config)
    section = ["grid" if grid else "scenario"]
    count = len(named) + (math.prod(map(len, grid.values())) if grid else 0)
    if count > MOST_SCENARIOS:
        cause = message("misset.scenario.many", count=count, most=MOST_SCENARIOS)
        raise config.refuse(section, cause)
    scenarios = [Scenario(name, s.weight, s.changes, {}) for name, s in named.items()]
    scenarios += crossed(grid)
    seen: set[str] = set()
    for scenario in scenarios:
        if not scenario.name.strip() or folded(scenario.name) in seen:
            raise config.refuse([*section, scenario.name], message("misset.scenario.name"))
        seen.add(folded(scenario.name))
    if scenarios and not any(scenario.weight for scenario in scenarios):
        raise config.refuse(section, message("misset.scenario.weights"))
    return scenarios


def _check_grid(config: Config) -> None:
    settings_of = {}
    for axis, levels in config.settings.grid.items():
        if not levels:
            raise config.refuse(["grid", axis], message("misset.scenario.no_levels"))
        settings_of[axis] = {".".join(keys) for s in levels.values() for keys in by_keys(s.changes)}
    for first, second in itertools.combinations(settings_of, 2):
        if both := settings_of[first] & settings_of[second]:
            cause = message("misset.scenario.two_axes", axis=first, key=min(both))
            raise config.refuse(["grid", second], cause)


def scenario_config(config: Config, scenario: Scenario) -> Config:
    """Return the stock's settings with the scenario's laid over them. Errors name the scenario."""
    place = _place(config, scenario)
    own = {key: value for key, value in config.given().items() if key not in ("scenario", "grid")}
    changes, left_out = dict(scenario.changes), set()
    for name, stated in changes.pop("covariate", {}).items():
        if name not in own.get("covariate", {}):
            raise place.refuse(["covariate", name], message("misset.scenario.unread", name=name))
        if stated.keys() - {"use"} or not isinstance(stated.get("use", True), bool):
            raise place.refuse(["covariate", name], message("misset.scenario.covariate"))
        left_out |= set() if stated.get("use", True) else {name}
    kept = {name: each for name, each in own.get("covariate", {}).items() if name not in left_out}
    return place.holding(laid_over(own, changes) | {"covariate": kept})


def under_scenario(stock: Stock, config: Config, scenario: Scenario) -> tuple[Stock, Config]:
    """Return the stock as a scenario sees it, and its settings. An index can be named loosely."""
    names, by_index = [index.name for index in stock.indices], {}
    for name, stated in scenario.changes.get("index", {}).items():
        if len(meant := matching(name, names)) != 1:
            cause = message("misset.scenario.no_index", hint=nearest(name, names))
            raise _place(config, scenario).refuse(["index", name], cause)
        by_index[meant[0]] = stated
    exact = replace(scenario, changes=scenario.changes | {"index": by_index})
    changed = scenario_config(config, exact)
    covariates = {name: stock.covariates[name] for name in changed.settings.covariate}
    return replace(stock, settings=changed.settings, covariates=covariates), changed


def _place(config: Config, scenario: Scenario) -> Config:
    home = config.place(["grid"] if scenario.levels else ["scenario", scenario.name]).file
    return Config(home=message("misset.scenario.home", home=home, name=scenario.name))
