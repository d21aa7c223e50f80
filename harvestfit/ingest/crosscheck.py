"""Settings that are valid alone, but could not take effect on this stock."""

from harvestfit.ingest.config import NEED_A_TABLE, Config
from harvestfit.ingest.crosscheck_advice import check_advice, check_rules
from harvestfit.ingest.crosscheck_model import check_model
from harvestfit.ingest.scenario_settings import scenarios_of, under_scenario
from harvestfit.stock import Stock
from harvestfit.text import Message, message


def check_parameters_alone(config: Config) -> None:
    """Check the settings of a stock that has no table."""
    if config.settings.parameters is None:
        raise config.refuse(
            ["parameters"],
            "this section is missing, and there is no table. Give the table instead of its "
            "settings, or add [parameters] with r, K, population and year.",
        )
    given = config.given()
    for section, *key in NEED_A_TABLE:
        stated = given.get(section, {})
        if key[0] in stated if key else stated:
            cause = "this has no effect on a stock from [parameters], which is not fitted."
            raise config.refuse([section, *key], f"{cause} Remove it.")
    check_rules(config, ["survey"], running=[])


def check_no_parameters(config: Config) -> None:
    if config.settings.parameters is not None:
        raise config.refuse(
            ["parameters"],
            "this section is for a stock with no table. Remove it, and state what is known under "
            "[priors]; or give the settings file a name of its own.",
        )


def check_settings(stock: Stock, config: Config) -> list[Message]:
    """Check the settings against the table. Return notes on those that override others."""
    settings = stock.settings
    for name in settings.index:
        if all(index.name != name for index in stock.indices):
            cause = "this index has no value in the years used. Remove the section."
            raise config.refuse(["index", name], cause)
    scaled = [name for name, index in settings.index.items() if index.catchability is not None]
    if len(scaled) > 1:
        raise config.refuse(
            ["index", scaled[1], "catchability"],
            f"only one index gives the population series, and {scaled[0]} has a catchability too. "
            "Keep one, and use a prior on q for an absolute survey.",
        )
    check_model(stock, config)
    if settings.economics is not None and (settings.model.shape or settings.model.m) != 2:
        cause = "this needs logistic growth. Remove it, or remove growth under [model]."
        raise config.refuse(["economics"], cause)
    check_advice(stock, config)
    for scenario in scenarios_of(config):
        check_settings(*under_scenario(stock, config, scenario))
    overrides = settings.priors.r is not None and settings.priors.resilience is not None
    return [message("reading.r_overrides")] if overrides else []
