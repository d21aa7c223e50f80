"""The settings that say how a set of records becomes an index."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    StrictBool,
    field_serializer,
    field_validator,
    model_validator,
)

from harvestfit.settings.values import Names, Positive, Section, invalid, listed


class Squares(Section):
    """Areas as the squares of a grid, from each record's position in decimal degrees."""

    latitude: str
    """The column of latitudes, negative in the south."""
    longitude: str
    """The column of longitudes, from −180 to 180 or from 0 to 360."""
    degrees: Annotated[Positive, Field(ge=0.001, le=180)] = 5
    """The side of a square."""


class RecordSettings(Section):
    """A table with a row for each haul, trip or square, which becomes an index of its name."""

    file: Names = ()
    """The file, relative to the settings. Several files with the same columns are stacked."""
    year: str | None = None
    """The column of dates or years. By default, the one that the header names."""
    catch: str | None = None
    """The column of catches. By default, the one that the header names."""
    effort: Annotated[tuple[str, ...], BeforeValidator(listed)] | None = None
    """The columns of effort, which are multiplied, or `false` if `catch` is already a rate."""
    vessel: str | None = None
    """The column of vessels."""
    area: str | Squares | None = None
    """The column of areas; or a grid, from the columns `latitude` and `longitude` and a side in
    `degrees`."""
    area_weights: dict[str, Positive] = Field(default_factory=dict)
    """The size of each area, in any unit. By default they count equally."""
    factors: Names = ()
    """Other columns of categories. `"month"` and `"quarter"` can come from the dates."""
    smooth: Names = ()
    """Columns of numbers whose effect is a curve, such as depth."""
    family: Literal["delta-lognormal", "lognormal", "delta-gamma", "tweedie"] = "delta-lognormal"
    """How catch rates are distributed. The default is lognormal where there are no zeros."""
    area_trends: StrictBool = False
    """Whether each area has its own course over the years."""
    whole_catch: StrictBool | None = None
    """Whether the yearly sums are the stock's whole catch, so that no other table is needed."""
    species: str | None = None
    """The species to take, where each has a row of its own. The others' hauls count as zeros."""
    confidential: StrictBool = True
    """Whether results leave out each year and area with under three vessels."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark, where the file leaves it in doubt."""
    sheet: str | None = None
    """The sheet of a workbook. By default, all that have dates are stacked."""

    @field_validator("effort", mode="before")
    @classmethod
    def _false_is_no_column(cls, effort: Any) -> Any:
        return () if effort is False else effort

    @field_validator("area", mode="before")
    @classmethod
    def _one_form_of_area(cls, area: Any) -> Any:
        """Check a grid as a grid alone, so that its faults are not mixed with a column's."""
        return Squares.model_validate(area) if isinstance(area, dict) else area

    @field_serializer("file", "effort")
    def _as_typed(self, names: tuple[str, ...] | None) -> Any:
        """Write one name without a list."""
        return names[0] if names and len(names) == 1 else names

    @model_validator(mode="after")
    def _nothing_idle(self) -> Self:
        if self.area is None and (self.area_trends or self.area_weights):
            raise invalid("area")
        return self


def is_part_of(records: str, index: str) -> bool:
    """Say whether an index is that of a set of records, or an earlier period split from it.

    >>> is_part_of("trips", "trips_to_2005"), is_part_of("trips", "trips_north")
    (True, False)
    """
    return re.fullmatch(rf"{re.escape(records)}(_to_\d+)?", index) is not None
