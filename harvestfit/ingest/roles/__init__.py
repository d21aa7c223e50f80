"""Which column is what. The settings decide first, and then the headers and the values together.

``assign`` runs the steps in order. ``evidence`` holds the tests of values that they use.
"""

import math
from dataclasses import dataclass, replace

from harvestfit.ingest import headers
from harvestfit.ingest.columns import Column, Values, matching
from harvestfit.ingest.config import Config
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.roles import companions, evidence, labels, unknown
from harvestfit.ingest.roles.catch import take_catch
from harvestfit.ingest.roles.effort import pair_fleets, take_effort
from harvestfit.ingest.roles.indices import index_meant, index_names, match_errors
from harvestfit.ingest.roles.timing import take_timings
from harvestfit.ingest.roles.unassigned import NO_ROLE, Unassigned, titles_of
from harvestfit.ingest.setting_errors import nearest
from harvestfit.text import Message, message


@dataclass(frozen=True)
class Roles:
    """Catches are added and efforts multiplied. The other columns go by their series' name."""

    catch: list[Column]
    effort: list[Column]
    indices: dict[str, Column]
    errors: dict[str, Column]
    covariates: dict[str, Column]


def assign(columns: list[Column], config: Config, notes: list[Message]) -> Roles:
    named = _named(columns, config)
    notes += [message("reading.ignored", title=column.title) for column in named["ignore"]]
    taken = {column for chosen in named.values() for column in chosen}
    titles = set(titles_of(columns))
    marked = {title for title in titles if f"{title}_se" in titles}
    rest = [_paired(column, titles) for column in columns if column not in taken]
    free = Unassigned(rest, columns[0].table.grid.origin, config, notes)

    timings = take_timings(free, named["indices"], marked)
    texts = _take_labels(free, named)
    companions.skip_companions(free, named["catch"] + named["effort"] + named["indices"], marked)
    pair_fleets(free, named["catch"] + free.of_kind(Kind.CATCH))
    catch = take_catch(free, named["catch"])
    effort = take_effort(free, named["effort"])
    chosen = _take_indices(free, named["indices"], marked, catch, effort)
    if left := free.of_kind(*NO_ROLE):
        raise unknown.question(free, left, effort, bool(chosen or effort))
    if not effort and not any(column.filled for column in chosen):
        unknown.check_no_hidden_index(free, texts)

    origins = list(dict.fromkeys(column.table.grid.origin for column in columns))
    chosen.sort(key=lambda column: (origins.index(column.table.grid.origin), column.at))
    indices = index_names(chosen, named["indices"] if effort else ())
    errors = match_errors(free.columns, indices, bool(effort), config)
    for name, column in zip(config.settings.columns.se, named["se"], strict=True):
        errors[index_meant(name, indices, bool(effort), config, ["columns", "se"])] = column
    indices = {n: replace(c, timing=timings.get(c.title, c.timing)) for n, c in indices.items()}
    covariates = dict(zip(config.settings.covariate, named["covariate"], strict=True))
    if shared := covariates.keys() & {
        "year",
        "catch",
        "effort",
        *indices,
        *["cpue"] * bool(effort),
    }:
        cause = "another series has this name. Give the column a header of its own."
        raise config.refuse(["covariate", shared.pop()], cause)
    return Roles(catch, effort, indices, errors, covariates)


def _named(columns: list[Column], config: Config) -> dict[str, list[Column]]:
    stated, titles = config.settings.columns, [column.title for column in columns]
    lists = {role: getattr(stated, role) for role in ("catch", "effort", "indices", "ignore")}
    named: dict[str, list[Column]] = {}
    seen: set[Column] = set()
    lists |= {"se": stated.se.values(), "covariate": config.settings.covariate}
    for role, names in lists.items():
        named[role] = []
        for name in names:
            meant = matching(name, titles)
            matches = [column for column in columns if column.title in meant]
            if not matches and role == "ignore" and _is_spread(name, columns):
                named[role] += [c for c in columns if _is_spread(name, [c])]
                continue
            if not matches:
                cause = f'the table has no column "{name}". {nearest(name, titles)}'
            elif len(matches) > 1 and role != "ignore":
                cause = f'"{name}" fits {len(matches)} columns. Give each a header of its own.'
            elif seen.intersection(matches):
                cause = f'"{name}" is named twice in the settings. Give each column one role.'
            else:
                named[role] += matches
                seen.update(matches)
                continue
            raise config.refuse([role, name] if role == "covariate" else ["columns", role], cause)
    return named


def _paired(column: Column, titles: set[str]) -> Column:
    """Take ``X`` and ``X_se`` as an index and its error, as the tidy table writes them."""
    title = column.title
    if f"{title}_se" in titles and column.kind in (Kind.UNKNOWN, Kind.OTHER, Kind.ERROR):
        return replace(column, kind=Kind.INDEX)
    if title.endswith("_se") and title[:-3] in titles:
        return replace(column, kind=Kind.ERROR, error_of=title[:-3])
    return column


def _is_spread(name: str, columns: list[Column]) -> bool:
    """Say whether a name is the header that any of a long table's series came from."""
    return any(matching(name, column.table.titles[column.at : column.at + 1]) for column in columns)


def _take_labels(free: Unassigned, named: dict[str, list[Column]]) -> list[Column]:
    """Skip the columns of text, after acting on a unit or a label that changes. Return them."""
    texts = labels.skip_labels(free)
    for label in texts:
        if not labels.is_units(label):
            labels.check_one_stock(free, label)
            continue
        stated = [replace(c, kind=Kind.CATCH) if c.kind in NO_ROLE else c for c in named["catch"]]
        named["catch"] = stated
        converted = labels.in_one_unit(free, label, stated + named["indices"] + free.columns)
        for columns in (named["catch"], named["indices"], free.columns):
            columns[:] = [converted.get(column, column) for column in columns]
    return texts


def _take_indices(
    free: Unassigned,
    named: list[Column],
    marked: set[str],
    catch: list[Column],
    effort: list[Column],
) -> list[Column]:
    """Return the indices, once their values are held against the other series."""
    inputs: dict[str, Values] = {"catch": evidence.added([free.values(c) for c in catch])}
    if factors := [free.values(column) for column in effort]:
        inputs["effort"] = {t: math.prod(f.get(t, 0.0) for f in factors) for t in factors[0]}
    cpue = evidence.ratio(inputs["catch"], inputs.get("effort", {}))
    has_cpue = any(
        headers.is_plain_cpue(c.title) or c.name == "cpue" for c in free.of_kind(Kind.INDEX)
    )
    for column in free.of_kind(Kind.INDEX):
        if column.title not in marked and companions.restates_cpue(
            column.title, free.values(column), cpue
        ):
            if has_cpue:
                free.skip(column, "companion.copy", owner="cpue")
            else:
                free.change(column, name="cpue")
            has_cpue = True
    series = {column.title: free.values(column) for column in named + free.of_kind(Kind.INDEX)}
    companions.skip_transforms(free, series | inputs | {"catch ÷ effort": cpue})
    companions.check_indices(free, named, marked, inputs)
    return named + free.take(free.of_kind(Kind.INDEX))
