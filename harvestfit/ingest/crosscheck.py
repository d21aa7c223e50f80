"""Settings that are valid alone, but could not take effect on this stock."""

from harvestfit.ingest.config import NEED_A_TABLE, Config
from harvestfit.ingest.crosscheck_advice import check_advice, check_rules
from harvestfit.ingest.crosscheck_model import check_model
from harvestfit.ingest.crosscheck_wildlife import check_bags, check_wildlife_settings
from harvestfit.ingest.scenario_settings import scenarios_of, under_scenario
from harvestfit.stock import Stock
from harvestfit.text import Message, message


def check_parameters_alone(config: Config) -> None:
    """Check the settings of a stock that has no table."""
    if config.settings.parameters is None:
        raise config.refuse(["parameters"], message("misset.no_parameters"))
    given = config.given()
    if given.get("model") == {"preset": "wildlife"}:
        del given["model"]
    for section, *key in NEED_A_TABLE:
        stated = given.get(section, {})
        if key[0] in stated if key else stated:
            raise config.refuse([section, *key], message("misset.not_fitted"))
    check_wildlife_settings(config)
    check_rules(config, ["survey"], running=[])


def check_no_parameters(config: Config) -> None:
    if config.settings.parameters is not None:
        raise config.refuse(["parameters"], message("misset.idle_parameters"))


def check_settings(stock: Stock, config: Config) -> list[Message]:
    """Check the settings against the table. Return notes on those that override others."""
    settings = stock.settings
    for name in settings.index:
        if all(index.name != name for index in stock.indices):
            raise config.refuse(["index", name], message("misset.empty_index"))
    scaled = [name for name, index in settings.index.items() if index.catchability is not None]
    if len(scaled) > 1:
        cause = message("misset.two_catchabilities", name=scaled[0])
        raise config.refuse(["index", scaled[1], "catchability"], cause)
    check_model(stock, config)
    check_wildlife_settings(config)
    check_bags(stock)
    if settings.economics is not None and (settings.model.shape or settings.model.m) != 2:
        raise config.refuse(["economics"], message("misset.economics"))
    check_advice(stock, config)
    for scenario in scenarios_of(config):
        check_settings(*under_scenario(stock, config, scenario))
    overrides = settings.priors.r is not None and settings.priors.resilience is not None
    return [message("reading.r_overrides")] if overrides else []
