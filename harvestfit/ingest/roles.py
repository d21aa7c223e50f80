"""Which column is what: by the settings first, and then by the headers."""

import math
import re
from dataclasses import dataclass, replace

from harvestfit.errors import InputError
from harvestfit.ingest import cells, headers
from harvestfit.ingest.cells import shown
from harvestfit.ingest.columns import Column, matching, read_numbers
from harvestfit.ingest.config import Config, nearest
from harvestfit.ingest.headers import EFFORT_KINDS, Kind, fold
from harvestfit.ingest.indices import index_meant, index_names, match_errors
from harvestfit.text import Message, message

_ROW_NUMBER_TITLES = re.compile("x|id|n|no|row|fila|num|nro|unnamed .*")
_NO_ROLE = (Kind.UNKNOWN, Kind.OTHER, Kind.YEAR)
_SUM_TOLERANCE = 0.01


@dataclass(frozen=True)
class Roles:
    """Catches are added and efforts multiplied. Indices and their errors go by index name."""

    catch: list[Column]
    effort: list[Column]
    indices: dict[str, Column]
    errors: dict[str, Column]


def assign(columns: list[Column], config: Config, notes: list[Message]) -> Roles:
    named = _named(columns, config)
    notes += [message("reading.ignored", title=column.title) for column in named["ignore"]]
    taken = {column for chosen in named.values() for column in chosen}
    titles = {column.title for column in columns}
    free = [_paired(column, titles) for column in columns if column not in taken]
    skipped = {column: why for column in free if (why := _why_skipped(column))}
    notes += [message(f"reading.{why}", title=column.title) for column, why in skipped.items()]
    free = [column for column in free if column not in skipped]
    catch = named["catch"] or _catch(free, columns[0].table.grid.origin, config)
    effort = named["effort"] or _effort(free, config)
    spare = [c for c in free if c.kind in (Kind.CATCH, *EFFORT_KINDS) and c not in catch + effort]
    notes += [message("reading.spare", title=column.title) for column in spare]
    if unknown := [c for c in free if c.kind in _NO_ROLE]:
        raise _unexplained(unknown, config)
    chosen = named["indices"] + [column for column in free if column.kind is Kind.INDEX]
    order = [(column.table.grid.origin, column.title) for column in columns]
    chosen.sort(key=lambda column: order.index((column.table.grid.origin, column.title)))
    indices = index_names(chosen, named["indices"] if effort else ())
    errors = match_errors(free, indices, bool(effort), config)
    for name, column in zip(config.settings.columns.se, named["se"], strict=True):
        errors[index_meant(name, indices, bool(effort), config, ["columns", "se"])] = column
    return Roles(catch, effort, indices, errors)


def _named(columns: list[Column], config: Config) -> dict[str, list[Column]]:
    stated, titles = config.settings.columns, [column.title for column in columns]
    lists = {role: getattr(stated, role) for role in ("catch", "effort", "indices", "ignore")}
    named: dict[str, list[Column]] = {}
    seen: set[Column] = set()
    for role, names in (lists | {"se": stated.se.values()}).items():
        named[role] = []
        for name in names:
            meant = matching(name, titles)
            matches = [column for column in columns if column.title in meant]
            if not matches:
                cause = f'the table has no column "{name}". {nearest(name, titles)}'
            elif len(matches) > 1 and role != "ignore":
                cause = f'"{name}" fits {len(matches)} columns. Give each a header of its own.'
            elif seen.intersection(matches):
                cause = f'"{name}" is named twice under [columns]. Give each column one role.'
            else:
                named[role] += matches
                seen.update(matches)
                continue
            raise config.refuse(["columns", role], cause)
    return named


def _paired(column: Column, titles: set[str]) -> Column:
    """Take ``X`` and ``X_se`` as an index and its error, as the tidy table writes them."""
    title = column.title
    if f"{title}_se" in titles and column.kind in (Kind.UNKNOWN, Kind.OTHER, Kind.ERROR):
        return replace(column, kind=Kind.INDEX)
    if title.endswith("_se") and title[:-3] in titles:
        return replace(column, kind=Kind.ERROR, error_of=title[:-3])
    return column


def _why_skipped(column: Column) -> str | None:
    """Return the note's key if a column is empty, or holds text or row numbers."""
    values, title = list(column.filled.values()), fold(column.title)
    if not values:
        return None if column.kind in (Kind.CATCH, Kind.INDEX, Kind.ERROR) else "empty"
    if column.kind in _NO_ROLE or title == "index":
        counts = {cells.ordinal(cell) for cell in values}
        in_order = any(counts == set(range(n, n + len(column.rows))) for n in (0, 1))
        distinct = None not in counts and len(counts) == len(column.rows)
        if in_order or (distinct and column.at == 0 and _ROW_NUMBER_TITLES.fullmatch(title)):
            return "numbering"
    if column.kind in _NO_ROLE:
        dates = column.kind is Kind.YEAR and all(map(cells.year, values))
        is_text = dates or 2 * sum(map(cells.is_number, values)) < len(values)
    else:  # Such as the name of each year's survey, or of the vessel.
        is_text = all(re.match(r"[^\W\d]{2}|[^\W\d]$", cells.text_of(cell)) for cell in values)
        is_text = is_text and not any(re.search(r"\s\d", cells.text_of(cell)) for cell in values)
    return "labels" if is_text else None


def _combines(whole: Column, parts: list[Column], config: Config, product: bool = False) -> bool:
    """Say whether one column is the sum, or the product, of the others in every year."""
    total, *series = (read_numbers(column, config, []) for column in (whole, *parts))
    combine = math.prod if product else sum
    years = set(total).union(*series)
    return all(
        math.isclose(
            total.get(year, 0.0),
            combine(values.get(year, 0.0) for values in series),
            rel_tol=_SUM_TOLERANCE,
        )
        for year in years
    )


def _catch(free: list[Column], origin: str, config: Config) -> list[Column]:
    catches = [column for column in free if column.kind is Kind.CATCH]
    if not catches:
        others = [c.title for c in free if c.kind in (Kind.UNKNOWN, Kind.OTHER, Kind.INDEX)]
        others.sort(key=headers.is_summary, reverse=True)
        fix = "Add one"
        if others:
            fix += f", or name it: if it is {shown(others[0])}, "
            fix += config.advise("columns", catch=others[0])
        raise InputError(f"{origin}: there is no catch column. {fix}.")
    if len(catches) == 1:
        if "discard" in fold(catches[0].title) or "descarte" in fold(catches[0].title):
            fix = config.advise("columns", catch=catches[0].title)
            raise InputError(f"{origin}: the only catch is discards. Add the landings, or {fix}.")
        return catches
    whole = max(catches, key=lambda column: sum(read_numbers(column, config, []).values()))
    if _combines(whole, [column for column in catches if column is not whole], config):
        return [whole]
    titles = [column.title for column in catches]
    raise InputError(
        f"{origin}: several columns could be the catch: {', '.join(map(shown, titles))}. "
        f"To add them up, {config.advise('columns', catch=titles)}. To use one, list it alone."
    )


def _effort(free: list[Column], config: Config) -> list[Column]:
    efforts = [column for column in free if column.kind in EFFORT_KINDS]
    factors = [column for column in efforts if column.kind is not Kind.EFFORT]
    totals = [column for column in efforts if column.kind is Kind.EFFORT]
    if len(efforts) < 2:
        return efforts
    is_pair = sorted(column.kind.value for column in factors) == ["boats", "days"]
    if is_pair and all(_combines(total, factors, config, product=True) for total in totals):
        return factors
    raise InputError(
        f"{efforts[0].table.grid.origin}: several columns could be the effort: "
        f"{', '.join(shown(column.title) for column in efforts)}. To use one, "
        f"{config.advise('columns', effort=[(totals or efforts)[0].title])}. "
        "To multiply several, list them all."
    )


def _unexplained(columns: list[Column], config: Config) -> InputError:
    titles = [column.title for column in columns]
    return InputError(
        f"{columns[0].table.grid.origin}: the header does not say what the numbers under "
        f"{', '.join(map(shown, titles))} are. To leave them out, "
        f"{config.advise_adding('ignore', *titles)}. If they are an index of abundance, list them "
        "under indices instead."
    )
