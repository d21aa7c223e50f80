"""The five things that a manager asks of a stock, each worked out and worded once.

The page, the PDF, the sheet, the workbook, the index page and the terminal all take them from
here. They need only the summary, so a study of hundreds of stocks reads no draws.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from harvestfit.report import wildlife_headlines
from harvestfit.report.document import Headline, Tone
from harvestfit.report.state import state_of
from harvestfit.report.wording import ABSENT, Wording
from harvestfit.results.schema import Quantiles
from harvestfit.results.schema.advice import AdviceSummary, RuleRow, StopgapSummary
from harvestfit.results.schema.risk import OptionRow

_WILDLIFE_HORIZON = 20
TOPICS = "catch", "state", "msy", "risk", "trust"
# A sound assessment is not green, which would be read as a healthy stock.
TRUST_TONES: dict[str, Tone] = {"fit": "plain", "caution": "warn", "unfit": "bad", "failed": "bad"}


@dataclass(frozen=True)
class Risk:
    """The chances of collapse and of extinction within ``horizon`` years, and the same in words.

    They are of a rule that is ``renewed`` from new data, or else of a catch that is held fixed.
    """

    horizon: int
    p_collapse: float | None
    p_extinct: float
    collapse: str
    extinction: str
    renewed: bool


class Headlines(Wording):
    """A stock's main facts. What an unfit assessment cannot give is ``None``."""

    def rows(self, table: str, **wanted: Any) -> list[Any]:
        """Return the rows of one of the summary's tables that have these values."""
        return [row for row in self.summary[table] if all(row[k] == v for k, v in wanted.items())]

    @property
    def unfit(self) -> bool:
        return self.summary.verdict.level == "unfit"

    @property
    def collapsed(self) -> bool:
        return self.summary.status.p_collapsed > 0.5

    @property
    def given(self) -> AdviceSummary | StopgapSummary | None:
        """The advice, or the stopgap that takes its place."""
        return self.summary.advice or self.summary.stopgap

    @property
    def quota(self) -> float | None:
        """The quota to set, which is under the given catch if part of a catch goes unrecorded."""
        return None if self.given is None else self.given.recorded or self.given.catch

    @property
    def kind(self) -> str:
        """Which of the two is given: "advice" or "stopgap"."""
        return "stopgap" if self.summary.stopgap else "advice"

    @property
    def knows_capacity(self) -> bool:
        """Whether K, and so MSY and B/Bmsy, may be quoted. A sound count may not show it."""
        herd = self.summary.wildlife
        return not self.unfit and (herd is None or herd.msy_determined)

    @property
    def msy(self) -> Quantiles | None:
        return self.summary.estimates.MSY if self.knows_capacity else None

    @cached_property
    def options(self) -> dict[str, OptionRow]:
        return {option.name: option for option in self.summary.options}

    @property
    def horizon(self) -> int:
        """The horizon to lead with: that of the rule's test, if the risk tables have it too."""
        test, horizons = self.summary.rule_test, self.summary.thresholds.horizons
        wanted = _WILDLIFE_HORIZON if self.summary.wildlife else test and test.horizon
        return wanted if wanted and wanted in horizons else horizons[0]

    def followed(self, rule: str, world: str = "fitted") -> RuleRow | None:
        """Return the outcome of following a rule for as long as the advised one was tested."""
        test = self.summary.rule_test
        rows = self.rows("rules", rule=rule, world=world, horizon=test and test.horizon)
        return rows[0] if rows else None

    def risk_of_rule(self, rule: str, world: str = "fitted") -> Risk | None:
        """Return the risks of following a rule, if the closed loop recorded both."""
        row = self.followed(rule, world)
        if row is None or row.p_extinct is None:
            return None
        words = self.rule_chance(row.p_collapse), self.rule_chance(row.p_extinct)
        return Risk(row.horizon, row.p_collapse, row.p_extinct, *words, renewed=True)

    def risk_if_held(self, option: str) -> Risk:
        """Return the risks of one of the summary's options."""
        (row,) = (row for row in self.options[option].risk if row.horizon == self.horizon)
        words = self.chance(row.p_collapse), self.chance(row.p_extinct)
        return Risk(row.horizon, row.p_collapse, row.p_extinct, *words, renewed=False)

    @cached_property
    def risk(self) -> Risk | None:
        """The risks of the advised rule or, where it has no test, of the advised catch."""
        if self.summary.advice is None:
            return None
        if self.summary.wildlife:  # Collapse is a share of K, which may be unknown.
            risk = self.risk_if_held("share" if "share" in self.options else "closure")
            return replace(risk, p_collapse=None, collapse=ABSENT)
        test = self.summary.rule_test
        return (test and self.risk_of_rule(test.rule)) or self.risk_if_held("advice")

    def compared(self, change: float, what: str) -> str:
        """Word a change from ``what``, as in "25% more than the last catch"."""
        way = "same" if abs(change) < 0.005 else "less" if change < 0 else "more"
        share = self.change(abs(change)).removeprefix("+")
        return self.say(f"headlines.change.{way}", share=share, what=self.say(f"headlines.{what}"))

    def _catch(self) -> Headline:
        if (given := self.given) is None:
            return Headline(self.say("headlines.catch.none"))
        tone: Tone = "warn" if self.unfit else "plain"
        if given.catch is None:
            return Headline(self.say("headlines.catch.by_survey"), tone)
        if not given.catch:
            return Headline(self.say(f"headlines.catch.no_{self.kind}"), "bad")
        text = self.say(f"headlines.catch.{self.kind}", catch=self.amount(given.catch))
        if given.change is not None:
            text += ", " + self.compared(given.change, "last_catch")
        return Headline(text, tone)

    def _state(self) -> Headline:
        if self.summary.wildlife:
            return wildlife_headlines.size(self)
        state, tone = state_of(self.summary)
        words = self.say(f"report.status.{state}")
        return Headline(words if self.unfit else self.say("headlines.dated", state=words), tone)

    def _msy(self) -> Headline:
        if self.msy is None:
            return Headline(self.say("headlines.msy.unknown"))
        return Headline(self.say("headlines.msy.known", msy=self.median(self.msy)))

    def _risk(self) -> Headline:
        if (risk := self.risk) is None:
            return Headline(self.say("headlines.risk.unknown"))
        if risk.p_collapse is None:
            return wildlife_headlines.extinction(self, risk.p_extinct, risk.horizon)
        chances = {"collapse": risk.collapse, "extinction": risk.extinction}
        text = self.say("headlines.risk.known", span=self.years(risk.horizon), **chances)
        if risk.p_collapse > 0.5:
            return Headline(text, "bad")
        tolerated = risk.p_collapse <= self.summary.thresholds.tolerance
        return Headline(text, "plain" if tolerated else "warn")

    def _trust(self) -> Headline:
        level = self.summary.verdict.level
        return Headline(self.say(f"headlines.trust.{level}"), TRUST_TONES[level])

    @cached_property
    def headlines(self) -> dict[str, Headline]:
        """The answer on each of the ``TOPICS``, in that order. Wildlife leads with its state."""
        answers = self._catch(), self._state(), self._msy(), self._risk(), self._trust()
        said = dict(zip(TOPICS, answers, strict=True))
        return {"state": said["state"]} | said if self.summary.wildlife else said

    def labelled(self) -> dict[str, str]:
        """Return the facts in a line each, under short labels, for a terminal or a notebook."""
        said = {topic: headline.text for topic, headline in self.headlines.items()}
        lines = {self.kind: said["catch"], "state": said["state"]}
        if self.summary.wildlife and self.risk:
            lines |= {"msy": said["msy"], "risk_held": said["risk"]}
        elif self.msy and self.risk:
            lines["size"] = self.estimate(self.summary.status.B_Bmsy, self.ratio)
            lines["msy"] = self.say("headlines.msy.known", msy=self.estimate(self.msy))
            lines["risk" if self.risk.renewed else "risk_held"] = said["risk"]
        return {self.say(f"headlines.label.{key}"): text for key, text in lines.items()}
