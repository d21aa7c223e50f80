"""Which column is what: by the settings first, and then by the headers."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from harvestfit.errors import InputError
from harvestfit.ingest import cells, headers, limits
from harvestfit.ingest.cells import shown
from harvestfit.ingest.columns import Column, read_numbers
from harvestfit.ingest.config import Config, nearest
from harvestfit.ingest.headers import EFFORT_KINDS, Kind, fold
from harvestfit.text import Message, message

_ROW_NUMBER_TITLES = ("x", "id", "n", "no", "row", "fila", "num", "nro")
_SUM_TOLERANCE = 0.01


@dataclass(frozen=True)
class Roles:
    """Catches are added and efforts multiplied. Indices and their errors go by index name."""

    catch: list[Column]
    effort: list[Column]
    indices: dict[str, Column]
    errors: dict[str, Column]


def matching(name: str, titles: Iterable[str]) -> list[str]:
    """Return the titles that a name means: as typed, else but for case and accents, or unit."""
    known = list(titles)
    for form in (str, fold, lambda title: fold(headers.without_unit(title))):
        if found := [title for title in known if form(title) == form(name) != ""]:
            return found
    return []


def assign(columns: list[Column], config: Config, notes: list[Message]) -> Roles:
    named = _named(columns, config)
    notes += [message("reading.ignored", title=column.title) for column in named["ignore"]]
    taken = {column for chosen in named.values() for column in chosen}
    titles = {column.title for column in columns}
    free = [_paired(column, titles) for column in columns if column not in taken]
    free = [column for column in free if not _is_label(column, notes)]
    catch = named["catch"] or _catch(free, columns[0].table.grid.origin, config)
    effort = named["effort"] or _effort(free, config)
    spare = [c for c in free if c.kind in (Kind.CATCH, *EFFORT_KINDS) and c not in catch + effort]
    notes += [message("reading.spare", title=column.title) for column in spare]
    if unknown := [c for c in free if c.kind in (Kind.UNKNOWN, Kind.OTHER, Kind.YEAR)]:
        raise _unexplained(unknown, config)
    chosen = named["indices"] + [column for column in free if column.kind is Kind.INDEX]
    order = [(column.table.grid.origin, column.title) for column in columns]
    chosen.sort(key=lambda column: order.index((column.table.grid.origin, column.title)))
    indices = _index_names(chosen, named["indices"] if effort else None)
    errors = _errors(free, indices, bool(effort), config)
    for name, column in zip(config.settings.columns.se, named["se"], strict=True):
        errors[index_meant(name, indices, bool(effort), config, ["columns", "se"])] = column
    return Roles(catch, effort, indices, errors)


def index_meant(
    name: str, indices: dict[str, Column], has_effort: bool, config: Config, keys: Sequence[str]
) -> str:
    """Return the index that a setting names, by its name or by its header."""
    names = {column.title: index for index, column in indices.items()}
    names |= {index: index for index in ["cpue"] * has_effort + list(indices)}
    found = {names[title] for title in matching(name, names)}
    if len(found) != 1:
        choices = nearest(name, dict.fromkeys(names.values())) if names else "It has none."
        raise config.refuse(keys, f'the table has no index column "{name}". {choices}')
    return found.pop()


def _named(columns: list[Column], config: Config) -> dict[str, list[Column]]:
    stated, titles = config.settings.columns, [column.title for column in columns]
    lists = {role: getattr(stated, role) for role in ("catch", "effort", "indices", "ignore")}
    named: dict[str, list[Column]] = {}
    seen: set[Column] = set()
    for role, names in (lists | {"se": stated.se.values()}).items():
        named[role] = []
        for name in names:
            meant = matching(name, titles)
            found = [column for column in columns if column.title in meant]
            if not found:
                cause = f'the table has no column "{name}". {nearest(name, titles)}'
            elif len(found) > 1 and role != "ignore":
                cause = f'"{name}" fits {len(found)} columns. Give each a header of its own.'
            elif seen.intersection(found):
                cause = f'"{name}" is named twice under [columns]. Give each column one role.'
            else:
                named[role] += found
                seen.update(found)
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


def _is_label(column: Column, notes: list[Message]) -> bool:
    """Say whether a column is empty, text or row numbers, and note it if so."""
    values = list(column.filled.values())
    counts = {cells.ordinal(cell) for cell in values}
    is_counter = fold(column.title) in _ROW_NUMBER_TITLES or column.title.lower().startswith(
        "unnamed"
    )
    distinct = None not in counts and len(counts) == len(column.rows)
    in_order = any(counts == set(range(n, n + len(counts))) for n in (0, 1))
    if not values and column.kind is not Kind.CATCH:
        why = "empty" if column.kind is not Kind.ERROR else None
    elif column.kind is Kind.YEAR and all(map(cells.year, values)):
        why = "labels"
    elif distinct and (in_order and fold(column.title) == "index"):
        why = "numbering"
    elif column.kind not in (Kind.UNKNOWN, Kind.OTHER, Kind.YEAR):
        is_flag = all(isinstance(c, str) and not any(map(str.isdigit, c)) for c in values)
        if not (values and is_flag and " " in fold(headers.without_unit(column.title))):
            return False
        why = "labels"
    elif 2 * sum(map(cells.is_number, values)) < len(values):
        why = "labels"
    elif distinct and (in_order or (is_counter and column.at == 0)):
        why = "numbering"
    else:
        return False
    if why:
        notes.append(message(f"reading.{why}", title=column.title))
    return True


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
    found = [column for column in free if column.kind is Kind.CATCH]
    if not found:
        others = [c.title for c in free if c.kind in (Kind.UNKNOWN, Kind.OTHER, Kind.INDEX)]
        fix = "Add one"
        if others:
            fix += f", or name it: if it is {shown(others[0])}, "
            fix += config.advise("columns", catch=others[0])
        raise InputError(f"{origin}: there is no catch column. {fix}.")
    if len(found) == 1:
        if "discard" in fold(found[0].title) or "descarte" in fold(found[0].title):
            fix = config.advise("columns", catch=found[0].title)
            raise InputError(f"{origin}: the only catch is discards. Add the landings, or {fix}.")
        return found
    for whole in found[: limits.INDICES]:
        if _combines(whole, [column for column in found if column is not whole], config):
            return [whole]
    titles = [column.title for column in found]
    raise InputError(
        f"{origin}: several columns could be the catch: {', '.join(map(shown, titles))}. "
        f"To add them up, {config.advise('columns', catch=titles)}. To use one, list it alone."
    )


def _effort(free: list[Column], config: Config) -> list[Column]:
    found = [column for column in free if column.kind in EFFORT_KINDS]
    factors = [column for column in found if column.kind is not Kind.EFFORT]
    totals = [column for column in found if column.kind is Kind.EFFORT]
    if len(found) < 2:
        return found
    is_pair = sorted(column.kind.value for column in factors) == ["boats", "days"]
    if is_pair and all(_combines(total, factors, config, product=True) for total in totals):
        return factors
    raise InputError(
        f"{found[0].table.grid.origin}: several columns could be the effort: "
        f"{', '.join(shown(column.title) for column in found)}. To use one, "
        f"{config.advise('columns', effort=[(totals or found)[0].title])}. "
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


def _index_names(columns: list[Column], beside_effort: list[Column] | None) -> dict[str, Column]:
    """Name each index by its header, so that the tidy table's headers cannot be mistaken."""
    if len(columns) > limits.INDICES:
        raise InputError(
            f"{columns[0].table.grid.origin}: there are {len(columns)} indices, over the limit of "
            f"{limits.INDICES}. Remove some."
        )
    short = [
        "cpue" if headers.is_plain_cpue(c.title) else headers.without_unit(c.title) for c in columns
    ]
    named: dict[str, Column] = {}
    for column, name in zip(columns, short, strict=True):
        if short.count(name) > 1:
            name = column.title
        if name == "cpue" and column in (beside_effort or ()):
            name = "cpue_2"  # "cpue" is catch over effort.
        if headers.kind_of(name) in (Kind.YEAR, Kind.CATCH, *EFFORT_KINDS) or name.endswith("_se"):
            name += "_index"
        if name in named:
            raise InputError(
                f"{column.table.grid.origin}: two columns are headed {shown(column.title)}. "
                "Give each index a header of its own."
            )
        named[name] = column
    return named


def _errors(
    free: list[Column], indices: dict[str, Column], has_effort: bool, config: Config
) -> dict[str, Column]:
    """Match each error column to the index that it names, or else to the one on its left."""
    errors: dict[str, Column] = {}
    for column in (column for column in free if column.kind is Kind.ERROR):
        subject = headers.error_subject(column.title)
        if column.error_of is not None:
            owners = [name for name, index in indices.items() if index.title == column.error_of]
        elif subject:
            owners = [name for name in indices if fold(name) == subject]
        else:
            owners = [name for name, index in indices.items() if index.at == column.at - 1]
            owners = owners or ([] if has_effort else list(indices))
        if not owners and has_effort and subject == "cpue":
            owners = ["cpue"]
        if matching(column.error_of or subject, config.settings.columns.ignore) and not owners:
            continue
        if len(owners) != 1 or owners[0] in errors:
            index = next((name for name in indices if name not in errors), "cpue")
            raise InputError(
                f"{column.table.grid.origin}: it is not clear which index {shown(column.title)} is "
                f"the error of. To leave it out, {config.advise_adding('ignore', column.title)}. "
                f"If it belongs to {index}, {config.advise('columns', se={index: column.title})}."
            )
        errors[owners[0]] = column
    return errors
