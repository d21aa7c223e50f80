"""The trials that every assessment makes: of the rule behind its catch, and of its yardsticks."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from harvestfit.advice import trials
from harvestfit.advice.choice import Choice, best_rule
from harvestfit.advice.loop import ClosedLoop
from harvestfit.advice.observation import lag_of
from harvestfit.advice.trials import Candidate, Trial, trial
from harvestfit.risk.tables import fan_rows
from harvestfit.settings.advice import CHOICES
from harvestfit.settings.management import ControlRule


class Appraisal:
    """Chooses the rule where that is asked for, and tests it. An unfit stock has a ``stopgap``."""

    def __init__(self, loop: ClosedLoop, stopgap: Mapping[str, Any] | None = None) -> None:
        self.loop, self._stopgap, settings = loop, stopgap, loop.fit.stock.settings
        self._named, stated = settings.named_rule, settings.risk.rule
        self._stated = Choice(stated, trial(loop, loop.model_rule(stated)))
        asks_for_best = settings.advice_rule in ("best", CHOICES["best"])
        self._chooses = asks_for_best and not (stopgap or self._named)
        self._model = best_rule(loop, self._stated) if self._chooses else self._stated

    @property
    def chosen(self) -> str:
        return "stated" if not self._chooses else "best" if self._model.passes else "safest"

    @property
    def advised_settings(self) -> ControlRule:
        """The settings of the advised rule, where it is of the kind "model"."""
        return self._named.over(self._stated.settings) if self._named else self._model.settings

    @cached_property
    def _candidates(self) -> tuple[str, dict[str, Candidate]]:
        """The name of the advised rule's rows, and every rule to try."""
        loop, gap = self.loop, self._stopgap
        usual, own = trials.yardsticks(loop, self._model.settings), trials.own_rules(loop)
        if gap is None or gap.get("chosen"):
            return loop.fit.stock.settings.advice_rule if self._named else "model", usual | own
        if gap["rule"] in usual:
            return gap["rule"], usual | own
        name = "stopgap" if gap["rule"] in own else gap["rule"]
        return name, usual | {name: trials.stopgaps(loop)[gap["rule"]]} | own

    def _safer(self, advised: Trial) -> dict[str, Any] | None:
        """Return the best settings that would pass, for a stated rule of the kind "model"."""
        if self._chooses or advised.kind != "model":
            return None
        best = best_rule(self.loop, Choice(self.advised_settings, advised))
        row = best.trial.row(self.loop.years)
        scores = {key: row[key] for key in ("added_risk", "mean_catch", "first_catch")}
        settings = best.settings.model_dump(include={"target", "trigger"})
        return {"settings": settings, **scores} if best.passes else None

    def sections(self) -> dict[str, Any]:
        """Return the summary's ``rules`` and ``rule_test``."""
        loop, stock, (name, candidates) = self.loop, self.loop.fit.stock, self._candidates
        done = {"ices_rule": self._stated.trial, "model": self._model.trial}
        fitted = {each: done.get(each) or trial(loop, make()) for each, make in candidates.items()}
        rows = [row for each, run in fitted.items() for row in run.rows(each)]
        last, advised = {row["rule"]: row for row in rows}, fitted[name]
        harder = {each: candidates[each] for each in ("closure", name)}
        rows += trials.trial_rows(loop, harder, ["misjudged"])
        too_risky = advised.added_risk > stock.settings.risk.tolerance
        scores = "horizon p_below_limit added_risk worst_year p_collapse p_extinct p_thinned"
        test = {
            "rule": name,
            **{score: last[name][score] for score in scores.split()},
            "closure_p_below_limit": last["closure"]["p_below_limit"],
            "too_risky": too_risky,
            "misjudged_added_risk": rows[-1]["added_risk"] if loop.future.start.erred else None,
            "ices_added_risk": self._stated.trial.added_risk,
            "safer": self._safer(advised) if too_risky else None,
            "fan": fan_rows(advised.run),
            "own_rules": list(stock.settings.rules),
            "lag": lag_of(stock),
            "indices": [index.name for index in stock.running_indices],
            "assumed_survey": not stock.has_table,
        }
        return {"rules": rows, "rule_test": test}
