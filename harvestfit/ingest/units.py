"""A column that names the unit of each row, and the series that it brings to one unit."""

from dataclasses import replace

from harvestfit.ingest import headers, words
from harvestfit.ingest.asking import fault
from harvestfit.ingest.cells import text_of
from harvestfit.ingest.columns import Column, matching, read_numbers
from harvestfit.ingest.config import Config
from harvestfit.ingest.headers import EFFORT_KINDS, Kind
from harvestfit.ingest.notes import about_years
from harvestfit.text import Message


def holds_units(column: Column) -> bool:
    texts = column.filled.values()
    if not texts or column.computed is not None:
        return False
    is_headed = headers.says(column.header, words.UNIT_TITLE)
    return all(headers.in_tonnes(text_of(text)) for text in texts) or (
        is_headed and any(headers.is_unit(text_of(text)) for text in set(texts))
    )


def measured(units: Column, series: list[Column]) -> list[Column]:
    """Return the series that the units' header names, or else the catch, or else the nearest."""
    series = [column for column in series if column.rows is units.rows and column is not units]
    named = headers.named_by(units.header, {c: c.title for c in series}, words.UNIT_TITLE)
    is_mass = any(headers.in_tonnes(text_of(cell)) for cell in set(units.filled.values()))
    catches = [column for column in series if column.kind is Kind.CATCH and is_mass]
    return named or catches or [c for c in series if c.at < units.at][-1:] or series[:1]


def in_one_unit(columns: list[Column], config: Config, notes: list[Message]) -> list[Column]:
    """Return the columns, with each mass converted to the first unit that its rows name."""
    stated, used = config.settings.columns, config.settings.table.includes
    for units in filter(holds_units, columns):
        texts = {t: text_of(cell) for t, cell in sorted(units.filled.items()) if used(int(t))}
        sizes = {text: headers.in_tonnes(text) or 0.0 for text in texts.values()}
        is_ignored = any(matching(name, [units.title]) for name in stated.ignore)
        if is_ignored or not sizes or (len(sizes) > 1 and not all(sizes.values())):
            continue
        first, kinds = next(iter(sizes)), (Kind.CATCH, Kind.INDEX, *EFFORT_KINDS, Kind.UNKNOWN)
        changed = [time for time, text in texts.items() if sizes[text] != sizes[first]]
        for owner in measured(units, [c for c in columns if c.kind in kinds and _has_digits(c)]):
            converted = replace(owner, unit=first)
            if changed:
                values = read_numbers(owner, config, notes)
                if bare := [time for time in values if used(int(time)) and time not in texts]:
                    raise fault(units.place(bare[0]), "cell.no_unit")
                factors = {time: sizes[text] / sizes[first] for time, text in texts.items()}
                values = {t: float(f"{v * factors.get(t, 1):.15g}") for t, v in values.items()}
                converted = replace(converted, computed=values)
                notes += about_years("converted", changed, title=owner.title, unit=first)
            columns = [converted if column is owner else column for column in columns]
    return columns


def _has_digits(column: Column) -> bool:
    return any(text_of(cell)[:1].isdigit() for cell in column.filled.values())
