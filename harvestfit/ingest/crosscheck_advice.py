"""Settings of the advice that are valid alone, but could not take effect on this stock."""

from harvestfit.ingest import limits
from harvestfit.ingest.config import Config
from harvestfit.ingest.setting_errors import nearest
from harvestfit.settings.advice import CHOICES
from harvestfit.settings.management import INDEX_KINDS, RESERVED_NAMES
from harvestfit.stock import Stock


def check_advice(stock: Stock, config: Config) -> None:
    _check_years(stock, config)
    used = [index.name for index in stock.indices if stock.settings.of_index(index.name).use]
    check_rules(config, used, [index.name for index in stock.running_indices])


def _check_years(stock: Stock, config: Config) -> None:
    last, last_catch = int(stock.years[-1]), int(stock.years[stock.catch_years - 1])
    earliest, latest = max(last, last_catch + 1), last + limits.ADVICE_GAP
    if not earliest <= stock.advice_year <= latest:
        raise config.refuse(
            ["risk", "advice_year"],
            f"the catch ends in {last_catch} and the table in {last}, so advice cannot be for "
            f"{stock.advice_year}. Give a year from {earliest} to {latest}, or end the data sooner "
            "with last_year under [table].",
        )
    risk, years = stock.settings.risk, stock.interim_years
    is_stated = risk.interim_catches or (
        risk.interim == "F" and not config.inherits("risk", "interim")
    )
    if is_stated and last_catch == stock.advice_year - 1 == last:
        raise config.refuse(
            ["risk", "interim_catch" if risk.interim_catches else "interim"],
            f"no year takes it, as the catch ends in {last} and advice is for {last + 1}. "
            "Remove it, or set a later advice_year.",
        )
    if len(risk.interim_catches) > 1 and len(risk.interim_catches) != len(years):
        raise config.refuse(
            ["risk", "interim_catch"],
            f"it has {len(risk.interim_catches)} catches, but the catch ends in {last_catch} and "
            f"advice is for {stock.advice_year}. Give one number, or one for each year between.",
        )


def check_rules(config: Config, indices: list[str], running: list[str]) -> None:
    """Check that each rule of the user's can be run: above all, that it has the index it needs."""
    chosen, known = config.settings.advice.rule, [*config.settings.rules, *CHOICES]
    if chosen is not None and chosen not in [*known, *CHOICES.values()]:
        cause = f'there is no [rules] section named "{chosen}". {nearest(chosen, known)}'
        raise config.refuse(["advice", "rule"], cause)
    for name, rule in config.settings.rules.items():
        if name in RESERVED_NAMES:
            cause = "a rule that harvestfit tests already has this name. Choose another."
            raise config.refuse(["rules", name], cause)
        if (
            rule.kind == "model"
            and (both := rule.over(config.settings.risk.rule)).limit > both.trigger
        ):
            cause = f"the limit, {both.limit:g}, is above the trigger, {both.trigger:g}."
            raise config.refuse(["rules", name], f"{cause} Lower the limit or raise the trigger.")
        if rule.index is not None and rule.index not in indices:
            choices = nearest(rule.index, indices) if indices else "The stock has none."
            raise config.refuse(["rules", name, "index"], f"no such index is in use. {choices}")
        if rule.kind in INDEX_KINDS and not [i for i in running if rule.index in (None, i)]:
            cause = "this rule follows an index, and needs one with a value in the last four years."
            raise config.refuse(["rules", name, "kind"], f"{cause} Add such a value, or remove it.")
        if rule.kind == "escapement" and rule.index is None and len(indices) != 1:
            fix = f'Name it, as in index = "{indices[0]}".' if indices else "The stock has none."
            raise config.refuse(["rules", name, "kind"], f"escapement needs one survey. {fix}")
