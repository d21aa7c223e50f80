"""A comparison in words."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from typing import Any

from harvestfit.text import catalogue, chance, numbers, say

_MOST_REVISIONS = 8
"""How many revised values of one column are listed."""
_SECTIONS = ("status", "estimates", "advice")


def _common_factor(cells: list[dict[str, Any]]) -> float | None:
    """Return the factor that all these revisions share, as they do after a change of unit."""
    if not all(cell["old"] and cell["new"] for cell in cells):
        return None
    first, *rest = (cell["new"] / cell["old"] for cell in cells)
    return first if all(math.isclose(first, factor, rel_tol=1e-9) for factor in rest) else None


@dataclass(frozen=True)
class _Wording:
    changes: dict[str, Any]
    language: str

    def say(self, key: str, /, **values: Any) -> str:
        return say(self.language, f"compare.{key}", **values)

    def pair(self, old: float | None, new: float | None, digits: int = 3) -> dict[str, str]:
        """Write two numbers with enough digits to tell them apart."""

        def written(value: float | None, digits: int) -> str:
            missing = self.say("missing")
            return missing if value is None else numbers.significant(value, self.language, digits)

        while old != new and digits < 15 and written(old, digits) == written(new, digits):
            digits += 1
        return {"old": written(old, digits), "new": written(new, digits)}

    def notes(self) -> Iterator[str]:
        old, new = self.changes["old"], self.changes["new"]
        if not self.changes["same_unit"]:
            units = (side["unit"] or self.say("no_unit") for side in (old, new))
            yield self.say("note.units", old=next(units), new=next(units))
        if old["advice_year"] != new["advice_year"]:
            yield self.say("note.years", old=old["advice_year"], new=new["advice_year"])
        for side in "old", "new":
            if self.changes["verdict"][side] == "unfit":
                yield self.say(f"note.unfit_{side}")
        rows = [move for section in _SECTIONS for move in self.changes[section].values()]
        sizes = {move["size"] for move in rows} - {"none"}
        if sizes <= {"small", "noise"}:
            yield self.say("note.small" if sizes else "note.still")

    def data(self) -> Iterator[str]:
        data = self.changes["data"]
        for key in "years_added", "years_removed", "columns_added", "columns_removed":
            if data[key]:
                items = numbers.spans(data[key]) if key.startswith("years") else data[key]
                yield self.say(f"data.{key}", items=items)
        for column, group in groupby(data["revised"], itemgetter("column")):
            cells = list(group)
            if len(cells) > 2 and (factor := _common_factor(cells)):
                years = numbers.spans([cell["year"] for cell in cells])
                yield self.say("data.scaled", column=column, years=years, factor=factor)
                continue
            for cell in cells[:_MOST_REVISIONS]:
                yield self.say("data.revised", **cell | self.pair(cell["old"], cell["new"], 7))
            if len(cells) > _MOST_REVISIONS:
                yield self.say("data.more", column=column, count=len(cells) - _MOST_REVISIONS)

    def listed(self, section: str) -> Iterator[str]:
        """Give settings or versions as they are typed."""

        def typed(value: Any) -> str:
            if value is None:
                return self.say("not_set")
            return value if section == "versions" else json.dumps(value, ensure_ascii=False)

        for row in self.changes[section]:
            yield self.say("change", name=row["name"], old=typed(row["old"]), new=typed(row["new"]))

    def verdict(self) -> Iterator[str]:
        verdict = self.changes["verdict"]
        old, new = (self.say(f"level.{verdict[side]}") for side in ("old", "new"))
        yield self.say("verdict.same" if old == new else "verdict.moved", old=old, new=new)
        for check in verdict["checks"]:
            # A later release may have checks that this one cannot name.
            name = catalogue(self.language).get(f"checks.{check['name']}.name", check["name"])
            old, new = (
                say(self.language, f"checks.result.{check[side] or 'skipped'}").lower()
                for side in ("old", "new")
            )
            yield self.say("change", name=name, old=old, new=new)

    def _move(self, name: str, move: dict[str, Any]) -> str:
        values, remarks = self.pair(move["old"], move["new"]), []
        if name.startswith("p_"):
            values |= {s: chance(move[s], self.language) for s in values if move[s] is not None}
        elif move["relative"]:
            way = "up" if move["relative"] > 0 else "down"
            remarks.append(self.say(way, percent=100 * abs(move["relative"])))
        label = self.say(f"quantity.{name}")
        if move["size"] == "none":
            return self.say("same", name=label, value=values["new"])
        if move["size"]:
            remarks.append(self.say(f"size.{move['size']}"))
        line = self.say("change", name=label, **values)
        return f"{line} ({'; '.join(remarks)})" if remarks else line

    def moves(self, section: str) -> Iterator[str]:
        known = {
            n: m for n, m in self.changes[section].items() if (m["old"], m["new"]) != (None,) * 2
        }
        yield from (self._move(name, move) for name, move in known.items())
        if not known:
            yield self.say("neither")


def describe(changes: dict[str, Any], language: str) -> str:
    """Return a comparison as text: what to bear in mind, the causes, then the effects."""
    wording = _Wording(changes, language)
    blocks = [[wording.say(side, **changes[side]) for side in ("old", "new")]]
    if not changes["changed"]:
        blocks.append([wording.say("nothing" if changes["same_files"] else "nothing_but_files")])
    else:
        blocks.append(list(wording.notes()))
        sections = {
            "data": wording.data(),
            **{section: wording.listed(section) for section in ("settings", "versions")},
            "verdict": wording.verdict(),
            **{section: wording.moves(section) for section in _SECTIONS},
        }
        for section, lines in sections.items():
            indented = [f"  {line}" for line in list(lines) or [wording.say("no_change")]]
            blocks.append([wording.say(f"section.{section}"), *indented])
    return "\n\n".join("\n".join(block) for block in blocks if block)
