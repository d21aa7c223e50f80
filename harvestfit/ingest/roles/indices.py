"""Naming the indices, and matching settings and standard errors to them."""

from collections.abc import Sequence

from harvestfit.errors import InputError
from harvestfit.ingest import headers, limits
from harvestfit.ingest.cells import shown
from harvestfit.ingest.columns import Column, matching, short_name
from harvestfit.ingest.config import Config
from harvestfit.ingest.headers import EFFORT_KINDS, Kind, fold
from harvestfit.ingest.setting_errors import nearest


def index_names(columns: list[Column], beside_effort: Sequence[Column]) -> dict[str, Column]:
    """Name each index by its header, so that the tidy table's headers cannot be mistaken.

    A column in ``beside_effort`` is an index of its own even if it is headed CPUE.
    """
    if len(columns) > limits.INDICES:
        raise InputError(
            f"{columns[0].table.grid.origin}: there are {len(columns)} indices, over the limit of "
            f"{limits.INDICES}. Remove some."
        )
    short = [c.name or (short_name(c.title) if c.filled else c.title) for c in columns]
    named: dict[str, Column] = {}
    for column, name in zip(columns, short, strict=True):
        if short.count(name) > 1:
            name = column.title
        if name == "cpue" and column.title in [c.title for c in beside_effort]:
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


def match_errors(
    free: list[Column], indices: dict[str, Column], has_effort: bool, config: Config
) -> dict[str, Column]:
    """Match each error column to the index that it names, or else to the one on its left."""
    errors: dict[str, Column] = {}
    for column in (column for column in free if column.kind is Kind.ERROR and column.filled):
        subject = headers.error_subject(column.title)
        if column.error_of is not None:
            owners = [name for name, index in indices.items() if index.title == column.error_of]
        else:
            owners = [name for name in indices if fold(name) == subject] or [
                name
                for name, index in indices.items()
                if index.at == column.at - 1
                and index.table is column.table
                and set(subject.split()) <= set(fold(index.title).split())
            ]
        if not owners and not subject and not has_effort:
            owners = list(indices)
        if not owners and has_effort and subject == "cpue":
            owners = ["cpue"]
        if matching(column.error_of or subject, config.settings.columns.ignore) and not owners:
            continue
        if len(owners) != 1 or owners[0] in errors:
            index = next((name for name in indices if name not in errors), "cpue")
            raise InputError(
                f"{column.table.grid.origin}: it is not clear which index {shown(column.title)} is "
                f"the error of. To leave it out, {config.advise_adding('ignore', column.title)}. "
                f"If it belongs to {index}, {config.advise('columns', se={index: column.title})}. "
                "If it is itself an index, list it under indices."
            )
        errors[owners[0]] = column
    return errors


def index_meant(
    name: str, indices: dict[str, Column], has_effort: bool, config: Config, keys: Sequence[str]
) -> str:
    """Return the index that a setting names, by its name or by its header."""
    names = {column.title: index for index, column in indices.items()}
    names |= {index: index for index in ["cpue"] * has_effort + list(indices)}
    meant = {names[title] for title in matching(name, names)}
    if len(meant) != 1:
        choices = nearest(name, dict.fromkeys(names.values())) if names else "It has none."
        raise config.refuse(keys, f'the table has no index column "{name}". {choices}')
    return meant.pop()
