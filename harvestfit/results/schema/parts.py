"""The shapes that recur in the summary."""

from typing import Any

from pydantic import BaseModel, ConfigDict


class Part(BaseModel):
    """An object in a stored file. It keeps keys that it does not know, from a later release."""

    model_config = ConfigDict(frozen=True, extra="allow", allow_inf_nan=False, defer_build=True)

    def __getitem__(self, key: str) -> Any:
        """Look up a key that is known only when the program runs."""
        return getattr(self, key)


class Quantiles(Part):
    """Quantiles of the draws. One that is unbounded is null."""

    q025: float | None
    q05: float | None
    q25: float | None
    q50: float | None
    q75: float | None
    q95: float | None
    q975: float | None


class FanRow(Part):
    """B/Bmsy at the start of a projected year, and the catch over it."""

    year: int
    B_Bmsy: Quantiles
    B_Bmsy_model_only: Quantiles | None = None
    B: Quantiles | None = None
    """The number of animals, for a counted population."""
    mean_catch: float


class StoredMessage(Part):
    """A sentence in no language: its key in the catalogues, and the values that fill it."""

    key: str
    values: dict[str, Any]
