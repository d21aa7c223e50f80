"""Settings of the advice that are valid alone, but could not take effect on this stock."""

from harvestfit.ingest import limits
from harvestfit.ingest.config import Config
from harvestfit.ingest.setting_errors import nearest
from harvestfit.settings.advice import CHOICES
from harvestfit.settings.management import INDEX_KINDS, RESERVED_NAMES
from harvestfit.stock import Stock
from harvestfit.text import message


def check_advice(stock: Stock, config: Config) -> None:
    _check_years(stock, config)
    used = [index.name for index in stock.indices if stock.settings.of_index(index.name).use]
    check_rules(config, used, [index.name for index in stock.running_indices])


def _check_years(stock: Stock, config: Config) -> None:
    last, caught = int(stock.years[-1]), int(stock.years[stock.catch_years - 1])
    earliest, latest = max(last, caught + 1), last + limits.ADVICE_GAP
    risk, years = stock.settings.risk, {"caught": caught, "year": stock.advice_year}
    if not earliest <= stock.advice_year <= latest:
        cause = message("misset.advice_year", **years, last=last, earliest=earliest, latest=latest)
        raise config.refuse(["risk", "advice_year"], cause)
    is_own_rate = risk.interim == "F" and not config.inherits("risk", "interim")
    if caught == stock.advice_year - 1 == last and (risk.interim_catches or is_own_rate):
        key = "interim_catch" if risk.interim_catches else "interim"
        raise config.refuse(["risk", key], message("misset.idle_interim", **years))
    if len(risk.interim_catches) not in (0, 1, len(stock.interim_years)):
        cause = message("misset.interim_count", **years, count=len(risk.interim_catches))
        raise config.refuse(["risk", "interim_catch"], cause)


def check_rules(config: Config, indices: list[str], running: list[str]) -> None:
    """Check that each rule of the user's can be run: above all, that it has the index it needs."""
    chosen, known = config.settings.advice.rule, [*config.settings.rules, *CHOICES]
    if chosen is not None and chosen not in [*known, *CHOICES.values()]:
        cause = message("misset.rule.absent", name=chosen, hint=nearest(chosen, known))
        raise config.refuse(["advice", "rule"], cause)
    for name, rule in config.settings.rules.items():
        if name in RESERVED_NAMES:
            raise config.refuse(["rules", name], message("misset.rule.reserved"))
        both = rule.over(config.settings.risk.rule) if rule.kind == "model" else None
        if both and both.limit > both.trigger:
            cause = message("misset.rule.limit", limit=both.limit, trigger=both.trigger)
            raise config.refuse(["rules", name], cause)
        if rule.index is not None and rule.index not in indices:
            cause = message("misset.rule.no_index", hint=nearest(rule.index, indices))
            raise config.refuse(["rules", name, "index"], cause)
        if rule.kind in INDEX_KINDS and not [i for i in running if rule.index in (None, i)]:
            raise config.refuse(["rules", name, "kind"], message("misset.rule.ended"))
        if rule.kind == "escapement" and rule.index is None and len(indices) != 1:
            cause = message("misset.rule.one_survey", hint=nearest("", indices))
            raise config.refuse(["rules", name, "kind"], cause)
