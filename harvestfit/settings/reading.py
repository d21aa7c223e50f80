"""The settings that say how a table is read."""

from typing import Annotated, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    field_validator,
    model_validator,
)

from harvestfit.settings.values import Names, Number, Positive, Section, Whole, invalid, listed

_Year = Annotated[str, BeforeValidator(str), Field(pattern="^[0-9]{1,4}$")]


class Columns(Section):
    """Which column is what, where the headers don't say."""

    year: str | None = None
    """The column of years."""
    catch: Names = ()
    """The columns of catch, which are added."""
    effort: Names = ()
    """The columns of effort, which are multiplied."""
    indices: Names = ()
    """The columns that are indices of abundance."""
    ignore: Names = ()
    """The columns to leave out."""
    se: dict[str, str] = Field(default_factory=dict)
    """For each index, the column of its standard errors on the log scale."""


class TableSettings(Section):
    """How the file is read, and which of its years are used."""

    decimal: Literal[".", ","] | None = None
    """The decimal mark, where the file leaves it in doubt."""
    encoding: str | None = None
    """The encoding of a text file, such as `"windows-1252"`."""
    sheet: str | None = None
    """The sheet of a workbook."""
    first_year: Whole | None = None
    """Earlier years are left out."""
    last_year: Whole | None = None
    """Later years are left out."""
    missing_catch: Literal["interpolate", "zero"] | None = None
    """How to fill a catch that is missing inside the series, or one fleet's part of it."""
    split_thousands: Annotated[bool, Field(strict=True)] | None = None
    """Whether a comma in a number has split it over two cells."""
    changes: dict[str, dict[_Year, Literal["split"] | Positive]] = Field(default_factory=dict)
    """How a series changes from a year on: `{ survey = { 1997 = "split" } }`. `"split"` fits the
    years before as an index of their own. A number multiplies the values, so 1 changes nothing.
    """
    placeholders: dict[str, Literal[False] | Positive] = Field(default_factory=dict)
    """The value that stands for a missing one in an index, or `false`: `{ survey = 1 }`."""
    confirmed: dict[str, Annotated[tuple[Whole, ...], BeforeValidator(listed)]] = Field(
        default_factory=dict
    )
    """The years of suspect values that are true, by series: `{ catch = [1979] }`."""

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, encoding: str | None) -> str | None:
        try:
            "year".encode(encoding or "utf-8")
        except LookupError:
            raise invalid("encoding") from None
        return encoding

    @model_validator(mode="after")
    def _years_in_order(self) -> Self:
        if self.first_year is not None and not self.includes(self.first_year):
            raise invalid("years")
        return self

    def includes(self, year: int) -> bool:
        from_first = self.first_year is None or year >= self.first_year
        return from_first and (self.last_year is None or year <= self.last_year)


class Original(Columns):
    """How `add` read the file that the table came from, so that it reads next year's alike. It
    writes this itself. The keys are those of `[columns]` and `[table]`.
    """

    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
    sheet: str | None = None
    split_thousands: Annotated[bool, Field(strict=True)] | None = None


class Covariate(Section):
    """A column that shifts the stock's growth, such as a sea temperature."""

    lag: Annotated[Whole, Field(ge=0, le=50)] = 0
    """The years until it takes effect."""
    future: Annotated[tuple[Number, ...], BeforeValidator(listed), Field(max_length=1000)] = ()
    """Its values after the table ends."""
