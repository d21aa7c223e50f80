"""The roles that the settings give, which no evidence overrules."""

from dataclasses import replace

from harvestfit.ingest.columns import Column, matching
from harvestfit.ingest.headers import EFFORT_KINDS, Kind
from harvestfit.ingest.roles.candidate import Candidate, Findings, Known, Role, titles_of
from harvestfit.ingest.setting_errors import nearest
from harvestfit.text import message

_KINDS = {Role.CATCH: (Kind.CATCH,), Role.EFFORT: EFFORT_KINDS, Role.INDEX: (Kind.INDEX,)}


def candidates(known: Known) -> Findings:
    settings, stated = known.config.settings, known.config.settings.columns
    for key, role in (("catch", Role.CATCH), ("effort", Role.EFFORT), ("indices", Role.INDEX)):
        for name in getattr(stated, key):
            yield Candidate(_meant(known, name, role, ["columns", key])[0], role)
    for index, name in stated.se.items():
        column = _meant(known, name, Role.ERROR, ["columns", "se"])[0]
        yield Candidate(column, Role.ERROR, owner=index)
    for name in stated.ignore:
        for column in _meant(known, name, Role.IGNORED, ["columns", "ignore"]):
            yield Candidate(column, Role.IGNORED, message("reading.ignored", title=column.title))
    for name in settings.covariate:
        column = _meant(known, name, Role.COVARIATE, ["covariate", name])[0]
        yield Candidate(column, Role.COVARIATE, read_as=replace(column, name=name))


def _meant(known: Known, name: str, role: Role, keys: list[str]) -> list[Column]:
    """Return the columns that a name means, by their titles or else by the file's headers."""
    titles = matching(name, titles_of(known.columns))
    headed = [c for c in known.columns if c.title not in titles and matching(name, [c.header])]
    meant = [column for column in known.columns if column.title in titles]
    # A fleet's name can head a column in the table of catches, and another in that of CPUE.
    fitting = [[c for c in each if c.kind in _KINDS.get(role, ())] for each in (meant, headed)]
    meant = fitting[0] or fitting[1] or meant or headed
    if not meant and not (role is Role.IGNORED and known.config.inherits(*keys)):
        hint = nearest(name, titles_of(known.columns))
        raise known.config.refuse(keys, message("misset.no_column", name=name, hint=hint))
    if len(meant) > 1 and role is not Role.IGNORED:
        raise known.config.refuse(keys, message("misset.many_columns", name=name, count=len(meant)))
    if any(column in known.decided for column in meant):
        raise known.config.refuse(keys, message("misset.named_twice", name=name))
    return meant
