"""A stock's settings: every key, its type, its range and its default."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, SerializerFunctionWrapHandler, field_serializer

from harvestfit.settings.advice import CHOICES, AdviceSettings
from harvestfit.settings.fitting import (
    CatchSettings,
    Curve,
    IndexSettings,
    Model,
    Parameters,
    Priors,
    Sampler,
)
from harvestfit.settings.management import Economics, OwnRule, Risk
from harvestfit.settings.reading import Columns, Covariate, Original, TableSettings
from harvestfit.settings.records import RecordSettings
from harvestfit.settings.scenarios import ScenarioSettings
from harvestfit.settings.values import Label, Section, Text, Whole, listed
from harvestfit.settings.wildlife import Wildlife
from harvestfit.text import catalogue


class Settings(Section):
    """Everything that a stock's ``.toml`` file can say."""

    name: Label | None = None
    """The stock's name in reports; by default the file's stem."""
    unit: Label | None = None
    """The unit of catch and biomass, as a label; by default from the catch's header."""
    source: Text | None = None
    """Credit for the data."""
    caveats: Annotated[tuple[Text, ...], BeforeValidator(listed), Field(max_length=10)] = ()
    """What readers must know of the data, for the report's first screen. Each is a sentence, or a
    word such as `"no_discards"`, which `add` writes and the report says in its own language."""
    language: Literal["en", "es"] = "en"
    """The language of the reports."""
    seed: Annotated[Whole, Field(ge=0)] = 1
    """The same inputs and seed give the same results."""
    columns: Columns = Columns()
    table: TableSettings = TableSettings()
    index: dict[str, IndexSettings] = Field(default_factory=dict)
    records: dict[str, RecordSettings] = Field(default_factory=dict)
    covariate: dict[str, Covariate] = Field(default_factory=dict)
    catch: CatchSettings = CatchSettings()
    curve: Curve = Curve()
    model: Model = Model()
    priors: Priors = Priors()
    wildlife: Wildlife = Wildlife()
    sampler: Sampler = Sampler()
    risk: Risk = Risk()
    rules: dict[str, OwnRule] = Field(default_factory=dict)
    advice: AdviceSettings = AdviceSettings()
    scenario: dict[str, ScenarioSettings] = Field(default_factory=dict)
    grid: dict[str, dict[str, ScenarioSettings]] = Field(default_factory=dict)
    original: Original = Original()
    parameters: Parameters | None = None
    economics: Economics | None = None

    @property
    def advice_rule(self) -> str:
        """``[advice] rule``, or its default."""
        choice = "ices" if "rule" in self.risk.model_fields_set else "best"
        return self.advice.rule or (CHOICES[choice] if choice in self.rules else choice)

    @field_serializer("advice", mode="wrap")
    def _with_its_rule(self, advice: AdviceSettings, dump: SerializerFunctionWrapHandler) -> Any:
        """Store the choice. Stored settings list every key, so a written one could not be told."""
        keys = dump(advice)
        return keys | {"rule": self.advice_rule} if "rule" in keys else keys

    @property
    def named_rule(self) -> OwnRule | None:
        """The rule of the user's that sets the catch, if ``[advice] rule`` names one."""
        return self.rules.get(self.advice_rule)

    @property
    def has_scenarios(self) -> bool:
        return bool(self.scenario or self.grid)

    @property
    def is_wildlife(self) -> bool:
        return self.model.preset == "wildlife"

    def caveats_in(self, language: str) -> list[str]:
        """Return the caveats as sentences.

        >>> Settings(caveats=["in_numbers"]).caveats_in("es")[0][:36]
        'La captura está en número de peces, '
        """
        return [catalogue(language).get(f"caveats.{each}", each) for each in self.caveats]

    def of_index(self, name: str) -> IndexSettings:
        """Return an index's settings. A count sees every animal, unless they say otherwise."""
        stated = self.index.get(name, IndexSettings())
        is_full_count = self.is_wildlife and stated.absolute and stated.seen is None
        return stated.model_copy(update={"seen": 1.0}) if is_full_count else stated
