"""Each question from its flags to its text. Heavy modules are imported only where needed."""

from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

from harvestfit.arrays import rounded
from harvestfit.errors import InputError
from harvestfit.whatif import community_flags, community_text, typed_flags, typed_text
from harvestfit.whatif.community import foresee
from harvestfit.whatif.flags import Flags
from harvestfit.whatif.layout import json_text, paragraph
from harvestfit.whatif.typed import Analysis, analyse

if TYPE_CHECKING:
    from harvestfit.results import Stored

_NUMBERS = ("quota", "years", "by")
_POLICIES = ("effort", "schedule", "effort_schedule", "closure", "rule")
_KEYWORDS = (*_NUMBERS, *_POLICIES, "level", "chance", "fit")


def _analysis(flags: Flags) -> Analysis:
    analysis = analyse(*typed_flags.read(flags))
    if "plot" in flags:
        from harvestfit.whatif.typed_plot import draw

        draw(analysis, Path(flags.get("plot")))
    return analysis


def on_parameters(flags: Flags) -> str:
    analysis = _analysis(flags)
    if "json" in flags:
        return json_text(typed_text.summary(analysis))
    return typed_text.describe(analysis)


def _tried(stored: "Stored", flags: Flags) -> tuple[dict[str, Any], str]:
    """Return the answer on a finished stock, as data and in words."""
    from harvestfit.whatif import projected, projected_text, simple_fit

    if "fit" in flags:
        summary, name = stored.summary, flags.get("fit")
        analysis = _analysis(simple_fit.with_estimates(summary, flags))
        facts = {"illustration_only": True, "stock": summary.stock, "fit": name}
        text = paragraph(simple_fit.heading(summary, name)), typed_text.describe(analysis)
        return rounded(facts | typed_text.summary(analysis)), "\n\n".join(text)
    result = projected.run(projected.read(stored, flags))
    if "plot" in flags:
        from harvestfit.whatif.projected_plot import draw

        draw(result, Path(flags.get("plot")))
    return result, projected_text.describe(result)


def on_stock(name: str, flags: Flags) -> str:
    from harvestfit.whatif.finished import find

    result, text = _tried(find(name, flags.get("dir")), flags)
    return json_text(result) if "json" in flags else text


def whatif(stored: "Stored", **asked: Any) -> dict[str, Any]:
    """Return what ``harvestfit whatif --json`` prints, with the flags as keywords."""
    for name, value in asked.items():
        if name not in _KEYWORDS:
            raise InputError(f"whatif takes no {name}; it takes {', '.join(_KEYWORDS)}")
        is_number = value is not True and isinstance(value, Real | None)
        if name in _NUMBERS and not (is_number or (name == "quota" and "msy" in str(value))):
            raise InputError(f"{name} must be a number: got {value!r}")
    return _tried(stored, Flags(asked))[0]


def on_rules(name: str, study: Path | None, years: int, plot: Path | None, as_json: bool) -> str:
    from harvestfit.whatif import rules
    from harvestfit.whatif.finished import find

    stored = find(name, study)
    result, language = rules.run(stored, years), stored.summary.language
    if plot:
        rules.draw(result, plot, language)
    return json_text(result) if as_json else rules.describe(result, language)


def on_two_species(model: str, stocks: list[str], flags: Flags) -> str:
    years, lost = flags.years(100.0, most=1000), flags.share("lost", 0.001)
    prospects = foresee(community_flags.read(model, stocks, flags), years, lost)
    if "plot" in flags:
        from harvestfit.whatif.community_plot import draw

        draw(prospects, Path(flags.get("plot")))
    harvest = community_flags.harvest(flags)
    if "json" in flags:
        return json_text(community_text.summary(prospects, harvest))
    return community_text.describe(prospects, harvest)
