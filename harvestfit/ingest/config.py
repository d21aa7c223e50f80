"""Loading settings, and saying what is wrong with them and where."""

import hashlib
import os
import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from harvestfit.errors import Choice, InputError, Place, Question, printable
from harvestfit.ingest import limits
from harvestfit.ingest.disk import guess_encoding, read_bytes
from harvestfit.ingest.setting_errors import NAMED_SECTIONS, causes_of, is_section, line_of
from harvestfit.settings import Settings
from harvestfit.settings.layers import Keys, Stated, by_keys, laid_over, without
from harvestfit.text import Message, message

GivenSettings = str | PathLike[str] | Mapping[str, Any] | Settings | None

STUDY_SETTINGS = "study.toml"
NEED_A_TABLE: tuple[Keys, ...] = (
    *[("columns",), ("table",), ("index",), ("covariate",), ("catch",), ("curve",), ("model",)],
    *[("priors",), ("sampler",), ("scenario",), ("grid",), ("records",)],
    *[("risk", "interim"), ("risk", "interim_catch"), ("risk", "advice_year")],
)
"""The settings that have no effect on a stock from ``[parameters]``."""


@dataclass(frozen=True)
class Config:
    """Settings, with the place where they are written, or would be.

    ``own`` is what that place states. The other settings may come from the ``study``.
    """

    settings: Settings = field(default_factory=Settings)
    home: str | Message = field(default=message("errors.the_settings"))
    text: str = ""
    inputs: dict[str, str] = field(default_factory=dict)
    own: Mapping[str, Any] = field(default_factory=dict)
    study: "Config | None" = None

    @property
    def inherited(self) -> list[Keys]:
        """The path of each setting that has its value from the study."""
        if self.study is None:
            return []
        own, of_study = by_keys(self.own), by_keys(self.study.given())
        given = by_keys(self.given()).items()
        return [keys for keys, value in given if keys not in own and of_study.get(keys) == value]

    def inherits(self, *keys: str) -> bool:
        """Say whether a setting, or all that is stated in a section, comes from the study."""
        within = {path for path in by_keys(self.given()) if path[: len(keys)] == keys[: len(path)]}
        return bool(within) and within <= set(self.inherited)

    def place(self, keys: Sequence[str]) -> Place:
        """Return where a setting is written."""
        if self.study and self.inherits(*keys):
            return self.study.place(keys)
        line = line_of(keys, self.text)
        return Place(self.home, line=line, setting=tuple(keys), is_section=is_section(keys))

    def refuse(self, keys: Sequence[str], cause: str | Message) -> InputError:
        """Return the error for one setting."""
        return InputError(cause, self.place(keys))

    def ask(self, cause: Message, place: Place, *choices: Choice) -> Question:
        """Return a question whose answer goes into these settings."""
        return Question(cause, place, choices, self.home)

    def given(self) -> dict[str, Any]:
        """Return the settings that were stated, without the defaults."""
        return self.settings.model_dump(exclude_unset=True, exclude_none=True)

    def carrying(self, carried: Mapping[str, Any]) -> "Config":
        """Add the settings that another tool's file holds: over the study's, under the stock's."""
        given = self.given()
        return self.holding(laid_over(laid_over(given, carried), without(given, *self.inherited)))

    def holding(self, stated: Mapping[str, Any]) -> "Config":
        """Return this config with other settings, once they are found valid."""
        for section in NAMED_SECTIONS:
            names = stated.get(section) if isinstance(stated.get(section), Mapping) else None
            for name in (name for name in names or () if printable(str(name)) != name):
                raise self.refuse([section, str(name)], message("misset.control_characters"))
        try:
            return replace(self, settings=Settings.model_validate(stated))
        except ValidationError as error:
            first, *others = (self.refuse(*cause) for cause in causes_of(error).items())
            raise InputError(first.cause, first.place, others) from None


def load_config(
    given: GivenSettings,
    tables: Sequence[Path] = (),
    study: Path | None = None,
    kept: Stated | None = None,
) -> Config:
    """Load the given settings, or else those beside the first of the tables that has any.

    They are laid over the settings of the ``study``, which is by default the one whose ``data/``
    holds the table, and over any that a stock has ``kept`` from its last file. A ``Settings``
    object is taken as it is.
    """
    if isinstance(given, Settings):
        return Config(given)
    config = own_config(given, tables)
    config = replace(config, own=laid_over(kept or {}, config.own))
    if study is None and tables and tables[0].absolute().parent.name == "data":
        study = Path(os.path.normpath(tables[0].parent / os.pardir))
    if study is None or not os.path.lexists(study / STUDY_SETTINGS):
        return config.holding(config.own)
    shared = _from_file(study / STUDY_SETTINGS)
    shared = shared.holding(shared.own)
    under = without(shared.own, *NEED_A_TABLE) if "parameters" in config.own else shared.own
    return replace(config, study=shared).holding(laid_over(under, config.own))


def own_config(given: GivenSettings, tables: Sequence[Path]) -> Config:
    """Return a config of what the stock itself states, which is not yet checked."""
    if isinstance(given, Mapping):
        return Config(own=_plain(given))
    if isinstance(given, str | PathLike):
        return _from_file(Path(given).expanduser())
    if given is not None:
        raise InputError(message("faults.file.settings_type", type=type(given).__name__))
    beside = [table.parent / f"{table.stem}.toml" for table in tables]
    for path in beside:
        if path.is_file() or path.is_symlink():
            return _from_file(path)
    return Config(home=message("errors.new_file", path=str(beside[0]))) if beside else Config()


def _plain(given: Any) -> Any:
    """Turn the numbers and arrays of NumPy and pandas into Python's own, at any depth."""
    if isinstance(given, Mapping):
        return {name: _plain(item) for name, item in given.items()}
    given = given.tolist() if hasattr(given, "tolist") else given
    return [_plain(item) for item in given] if isinstance(given, list | tuple | range) else given


def _from_file(path: Path) -> Config:
    content = read_bytes(path, limits.SETTINGS_BYTES)
    try:
        text = content.decode(guess_encoding(content)).lstrip("\ufeff")
        text = re.sub(r"\r\n?", "\n", text)
        stated = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        cause = message("faults.file.toml", reason=str(error))
        raise InputError(cause, Place(str(path))) from None
    inputs = {path.name: hashlib.sha256(content).hexdigest()}
    return Config(home=str(path), text=text, inputs=inputs, own=stated)
