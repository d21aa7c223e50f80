"""Which settings each stage of an assessment is handed.

A stage is run again when the settings that it is handed change. It sees every other section at
its default, so it cannot depend on one by mistake. A section that is not named here goes to all.
"""

from harvestfit.settings import Settings

_FOR_REPORT = frozenset({"name", "unit", "source", "caveats", "language", "original"})
_FROM_RISK = _FOR_REPORT | {"risk", "rules", "advice", "economics"}
_FROM_FIT = _FROM_RISK | {"curve", "scenario", "grid"}

WITHHELD = {
    "ingest": _FROM_FIT,
    "scenario": _FROM_FIT,
    "fit": _FROM_RISK,
    "risk": _FOR_REPORT,
    "report": frozenset[str](),
}


def settings_for(stage: str, settings: Settings) -> Settings:
    """Return the settings without the sections that are withheld from a stage.

    >>> handed = settings_for("fit", Settings(seed=2, language="es"))
    >>> handed.seed, handed.language
    (2, 'en')
    """
    kept = {name: value for name, value in settings if name not in WITHHELD[stage]}
    return Settings.model_construct(settings.model_fields_set - WITHHELD[stage], **kept)
