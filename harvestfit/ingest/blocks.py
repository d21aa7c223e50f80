"""Blocks of columns that stand side by side, each with a column of years of its own."""

from harvestfit.ingest import cells, headers, times, words
from harvestfit.ingest.cells import text_of
from harvestfit.ingest.config import Config
from harvestfit.ingest.grid import GridRow
from harvestfit.ingest.headers import Kind, fold, kind_of


def blocks_of(rows: list[GridRow], header: tuple[int, int], config: Config) -> dict[int, set[int]]:
    """Return the columns of each block, by its column of years, if there are several blocks."""
    at, year_at = header
    titles = [text_of(cell) for cell in rows[at].cells]
    ignored = set(map(fold, config.settings.columns.ignore)) - {fold(titles[year_at])}
    starts = [
        column
        for column, title in enumerate(titles)
        if column != year_at
        and fold(title) not in ignored
        and _may_head_years(titles, column, year_at)
        and _has_other_years(rows[at + 1 :], column, year_at)
    ]
    if not starts:
        return {}
    starts = sorted([year_at, *starts])
    series = [c for c, title in enumerate(titles) if title and c not in starts]
    years_follow = bool(series) and series[0] < starts[0] and series[-1] < starts[-1]
    blocks = {start: {start} for start in starts}
    for column in set(range(max(len(row.cells) for row in rows))) - set(starts):
        named = [s for s in starts if column in series and _names(titles[s], titles[column])]
        before, after = [s for s in starts if s < column], [s for s in starts if s > column]
        near = [*after, starts[-1]] if years_follow else [*reversed(before), starts[0]]
        # Years that name their own series do not claim the catch beside them.
        if column in series and kind_of(titles[column]) is Kind.CATCH:
            near = [s for s in near if not any(_names(titles[s], titles[c]) for c in series)]
        blocks[[*named, *near, year_at][0]].add(column)
    return blocks if all(columns & set(series) for columns in blocks.values()) else {}


def _names(year_title: str, title: str) -> bool:
    """Say whether a header such as ``survey_year`` names the series under another header."""
    subject = headers.other_words(year_title, words.TIME)
    return bool(subject) and subject <= headers.other_words(title)


def _may_head_years(titles: list[str], column: int, year_at: int) -> bool:
    title, others = titles[column], titles[:column] + titles[column + 1 :]
    if column > 0 and titles[column - 1] == "" and column > year_at:
        return kind_of(title) in (Kind.YEAR, Kind.UNKNOWN) or headers.says(title, words.TIME)
    if kind_of(title) is Kind.YEAR or fold(title) == fold(titles[year_at]):
        return not headers.says(title, words.DATE)
    is_series_time = headers.says(title, words.TIME) and headers.says(title, words.INDEX)
    return is_series_time or (
        headers.says(title, words.TIME) and any(_names(title, other) for other in others)
    )


def _has_other_years(rows: list[GridRow], column: int, year_at: int) -> bool:
    """Say whether a column runs through years that are not those of its rows."""
    dated = [(times.year_of(row.at(column)), row.at(year_at)) for row in rows]
    years = [year for year, _ in dated if year is not None]
    numbers = sum(cells.is_number(row.at(column)) for row in rows)
    distinct = set(years)
    if len(distinct) < 3 or len(years) < numbers or max(years) - min(years) > 10 * len(distinct):
        return False
    return any(
        year - (times.year_of(own) or 0) not in ((0, 1) if cells.is_season(own) else (0,))
        for year, own in dated
        if year is not None
    )


def _is_total(row: GridRow, year_at: int) -> bool:
    """Say whether a block's cells are a part of a line of totals that another block labels."""
    is_dated = times.year_of(row.at(year_at)) is not None
    return not is_dated and headers.says(text_of(row.cells[0]), words.SUMMARY)


def block_rows(rows: list[GridRow], header: tuple[int, int], columns: set[int]) -> list[GridRow]:
    """Empty the cells of the other blocks. Those of this one stay in place."""
    header_at, year_at = header
    own = [
        GridRow(row.number, [cell if at in columns else "" for at, cell in enumerate(row.cells)])
        for row in rows
    ]
    below = [
        row
        for row, whole in zip(own[header_at + 1 :], rows[header_at + 1 :], strict=True)
        if not all(map(cells.is_missing, row.cells))
        and (0 in columns or not _is_total(whole, year_at))
    ]
    return own[: header_at + 1] + below
