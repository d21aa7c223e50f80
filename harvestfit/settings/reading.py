"""The settings that say how a table is read."""

from typing import Annotated, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    field_validator,
    model_validator,
)

from harvestfit.settings.values import Names, Number, Section, Whole, listed


class Columns(Section):
    """Which column is what, where the headers don't say.

    Several catches are added, and several efforts multiplied. ``se`` maps an index to the column
    of its standard errors.
    """

    year: str | None = None
    catch: Names = ()
    effort: Names = ()
    indices: Names = ()
    ignore: Names = ()
    se: dict[str, str] = Field(default_factory=dict)


class TableSettings(Section):
    """How the file is read, and which of its years are used."""

    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
    sheet: str | None = None
    first_year: Whole | None = None
    last_year: Whole | None = None
    missing_catch: Literal["interpolate", "zero"] | None = None
    split_thousands: Annotated[bool, Field(strict=True)] | None = None

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, encoding: str | None) -> str | None:
        try:
            "year".encode(encoding or "utf-8")
        except LookupError:
            raise ValueError('no such encoding; try "utf-8", "windows-1252" or "utf-16"') from None
        return encoding

    @model_validator(mode="after")
    def _years_in_order(self) -> Self:
        if self.first_year is not None and not self.includes(self.first_year):
            raise ValueError("first_year is after last_year; swap them")
        return self

    def includes(self, year: int) -> bool:
        from_first = self.first_year is None or year >= self.first_year
        return from_first and (self.last_year is None or year <= self.last_year)


class Covariate(Section):
    """A column that shifts growth ``lag`` years later. ``future`` continues it past its end."""

    lag: Annotated[Whole, Field(ge=0, le=50)] = 0
    future: Annotated[tuple[Number, ...], BeforeValidator(listed), Field(max_length=1000)] = ()
