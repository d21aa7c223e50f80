"""Comparing every stock of a study with its own earlier assessment."""

from pathlib import Path
from typing import Any

from harvestfit.errors import InputError
from harvestfit.history.folders import History
from harvestfit.report.compare.changes import comparison
from harvestfit.report.compare.reading import read_update
from harvestfit.report.compare.wording import ComparisonWording
from harvestfit.text import LANGUAGES, say


def compare_study(study: Path, names: list[str]) -> tuple[dict[str, dict[str, Any] | str], str]:
    """Return each stock's comparison or the reason why it has none, and most stocks' language."""
    found: dict[str, dict[str, Any] | str] = {}
    languages: list[str] = []
    for name in names:
        history = History(study, name)
        if not (history.results / "summary.json").is_file():
            found[name] = say("en", "compare.study.not_run")
            continue
        try:
            old, new = read_update(history)
        except InputError as error:
            found[name] = str(error).replace(str(history.results), f"results/{name}")
        else:
            languages.append(language := new.summary.language)
            found[name] = comparison(old, new) if old else say(language, "compare.study.first")
    return found, max(LANGUAGES, key=languages.count)


def describe_study(found: dict[str, dict[str, Any] | str], language: str) -> str:
    """Return a few lines for each stock: the old and the new catch, and the largest cause."""
    lines = []
    for name, each in found.items():
        said = [each] if isinstance(each, str) else ComparisonWording(each, language).lead()
        lines += [name, *(f"  {line}" for line in said)]
    return "\n".join(lines)
