"""The reader's questions as a form of choices, and the settings that a choice means."""

import json
from collections.abc import Mapping
from functools import reduce
from operator import getitem
from typing import Any

from harvestfit.errors import Choice, InputError, Question
from harvestfit.serve import typed
from harvestfit.serve.drafts import changed
from harvestfit.text import message


def choices_of(error: InputError | None, language: str) -> list[dict[str, Any]]:
    """Return each choice's label, what the form sends for it, and an example if it must be typed.

    The form carries the settings themselves, so an answer from an old tab means what it said.
    """
    return [
        {
            "label": choice.label.render(language),
            "value": None if choice.is_mend else json.dumps([at, choice.settings, choice.typed]),
            "field": f"typed-{at}" if choice.typed else None,
            "example": _example(choice) if choice.typed else None,
        }
        for at, choice in enumerate(error.choices if isinstance(error, Question) else ())
    ]


def _example(choice: Choice) -> str:
    return typed.shown(reduce(getitem, choice.typed, choice.settings))


def answer_in(form: Mapping[str, str], language: str) -> dict[str, Any]:
    """Return the change of settings that the form's choice stands for."""
    if not form.get("choice"):
        raise InputError(message("serve.question.choose"))
    at, settings, keys = json.loads(form["choice"])
    if not keys:
        return settings
    example, text = reduce(getitem, keys, settings), form.get(f"typed-{at}", "").strip()
    if not text:
        raise InputError(message("serve.question.type"))
    return changed(settings, typed.nested(keys, typed.like(example, text, language)))
