"""A comparison in words."""

import json
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from harvestfit.history.tables import Revision, TableChange
from harvestfit.text import catalogue, chance, numbers, say

_SECTIONS = ("status", "estimates", "advice")
_FORMS: dict[str, Callable[[float, str], str]] = {
    **dict.fromkeys(("B_Bmsy", "F_Fmsy"), numbers.ratio),
    **dict.fromkeys(("r", "Fmsy"), numbers.rate),
}


def _rounded_to_add_up(parts: list[float], step: float) -> list[int]:
    """Return each part as a count of steps. The counts add up to the rounded total.

    >>> _rounded_to_add_up([1.4, 1.3, 0.0, -0.1], 1)
    [2, 1, 0, 0]
    """
    counts = [round(part / step) for part in parts]
    while missing := round(sum(parts) / step) - sum(counts):
        way = 1 if missing > 0 else -1
        counts[max(range(len(parts)), key=lambda i: way * (parts[i] / step - counts[i]))] += way
    return counts


def largest_cause(changes: dict[str, Any]) -> str | None:
    """Return the part of the bridge that moved the catch most, if the catch moved."""
    bridge = changes["bridge"]
    if not bridge or f"{bridge['old']['catch']:.3g}" == f"{bridge['new']['catch']:.3g}":
        return None
    return str(max(bridge["parts"], key=lambda part: bridge["parts"][part] * bridge["change"]))


class MoveRow(NamedTuple):
    name: str
    old: str
    new: str
    remark: str


@dataclass(frozen=True)
class ComparisonWording:
    """The sentences and cells of a comparison, which the text and the page share."""

    changes: dict[str, Any]
    language: str

    def say(self, key: str, /, **values: Any) -> str:
        return say(self.language, f"compare.{key}", **values)

    def pair(self, name: str, old: float | None, new: float | None) -> dict[str, str]:
        """Write a result's old and new value, rounded as its report rounds it."""
        form = _FORMS.get(name, chance if name.startswith("p_") else numbers.significant)
        sides = {"old": old, "new": new}.items()
        return {s: self.say("missing") if x is None else form(x, self.language) for s, x in sides}

    def title(self, side: str) -> str:
        """Name one result. An assessment that was never saved has no folder to name."""
        stock, folder = (self.changes[side][key] for key in ("stock", "folder"))
        return self.say(side, name=stock if folder == "." else f"{stock} ({folder})")

    def notes(self) -> Iterator[str]:
        old, new = self.changes["old"], self.changes["new"]
        if not self.changes["same_unit"]:
            units = (side["unit"] or self.say("no_unit") for side in (old, new))
            yield self.say("note.units", old=next(units), new=next(units))
        if not self.changes["same_shape"]:
            yield self.say("note.shapes")
        if old["advice_year"] != new["advice_year"] and not self.changes["size"]:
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
        change = TableChange(**data | {"revised": [Revision(**cell) for cell in data["revised"]]})
        return (line.render(self.language) for line in change.lines())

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

    def causes(self) -> dict[str, list[str]]:
        """Return the lines on the data, the settings, the versions and the verdict."""
        listed = {section: self.listed(section) for section in ("settings", "versions")}
        sections = {"data": self.data(), **listed, "verdict": self.verdict()}
        return {name: list(lines) or [self.say("no_change")] for name, lines in sections.items()}

    def _move_row(self, name: str, move: dict[str, Any]) -> MoveRow:
        values, remarks = self.pair(name, move["old"], move["new"]), []
        years = {side: self.changes[side]["advice_year"] for side in values}
        if name in ("B", "B_Bmsy") and years["old"] != years["new"]:
            # The gap is part revision and part change, so it is neither a rise nor a fall.
            values = {s: self.say("in_year", value=values[s], year=years[s]) for s in values}
        elif name == "safe_quota" and None in (move["old"], move["new"]):
            level = self.changes["verdict"]["old" if move["old"] is None else "new"]
            remarks.append(self.say(f"no_safe_quota.{'unfit' if level == 'unfit' else 'fit'}"))
        elif move["relative"] and not name.startswith("p_"):
            way = "up" if move["relative"] > 0 else "down"
            remarks.append(self.say(way, percent=100 * abs(move["relative"])))
        if move["size"]:
            remarks.append(self.say(f"size.{move['size']}"))
        return MoveRow(self.say(f"quantity.{name}"), **values, remark="; ".join(remarks))

    def move_rows(self, section: str) -> list[MoveRow]:
        return [
            self._move_row(name, move)
            for name, move in self.changes[section].items()
            if (move["old"], move["new"]) != (None, None)
            and (name != "r" or self.changes["same_shape"])
        ]

    def moves(self, section: str) -> Iterator[str]:
        for row in self.move_rows(section):
            if row.remark == self.say("size.none"):
                yield self.say("same", name=row.name, value=row.new)
            else:
                line = self.say("change", **row._asdict())
                yield f"{line} ({row.remark})" if row.remark else line

    @property
    def unit(self) -> str:
        return self.changes["new"]["unit"] or say(self.language, "workbook.no_unit")

    def headline(self) -> str:
        """Say what became of the catch, or that nothing changed."""
        if not self.changes["changed"]:
            return self.say("nothing" if self.changes["same_files"] else "nothing_but_files")
        moves, sides = self.changes["advice"], {}
        for side in "old", "new":
            kind = next((k for k in ("catch", "stopgap") if moves[k][side] is not None), None)
            stated = self.changes["new" if self.changes["same_unit"] else side]["unit"]
            unit = stated or say(self.language, "workbook.no_unit")
            known = {"unit": unit, "year": self.changes[side]["advice_year"]}
            catch = moves[kind][side] if kind else None
            sides[side] = self.say(f"headline.{kind or 'none'}", catch=catch, **known)
        return self.say("headline.both", **sides)

    def lead(self) -> list[str]:
        """Return the headline, the largest cause of the change, and what became of the stock."""
        lines = [self.headline()]
        if cause := largest_cause(self.changes):
            name, amount = self.say(f"cause.{cause}"), self.parts()[0][cause]
            lines.append(self.say("headline.cause", cause=name, amount=amount, unit=self.unit))
        size = self.changes["size"]
        if size and None not in size.values() and "unfit" not in self.changes["verdict"].values():
            years = {f"{s}_year": self.changes[s]["advice_year"] for s in ("old", "new")}
            said = {name: numbers.ratio(value, self.language) for name, value in size.items()}
            way = "rose" if size["new"] > size["revised"] else "fell"
            way = "stayed" if said["new"] == said["revised"] else way
            past = "kept" if said["old"] == said["revised"] else "revised"
            lines += [self.say(f"stock.{key}", **years, **said) for key in (past, way)]
        return lines

    def parts(self) -> tuple[dict[str, str], str]:
        """Return the change's parts, largest first, and their total, to a catch's last digit."""
        bridge = self.changes["bridge"]
        sizes = [
            bridge["old"]["catch"],
            bridge["new"]["catch"],
            *map(abs, bridge["parts"].values()),
        ]
        step = 10.0 ** (math.floor(math.log10(max(sizes) or 1)) - 2)
        parts = dict(sorted(bridge["parts"].items(), key=lambda part: -abs(part[1])))
        counts = _rounded_to_add_up(list(parts.values()), step)

        def signed(count: int) -> str:
            return "+" * (count > 0) + numbers.significant(count * step, self.language, 6)

        return dict(zip(parts, map(signed, counts), strict=True)), signed(sum(counts))

    def explain(self, part: str) -> str:
        bridge = self.changes["bridge"]
        years = {side: bridge[side]["year"] for side in ("old", "new")}
        return self.say(f"why.{bridge['method']}.{part}", **years)

    def bridge(self) -> Iterator[str]:
        if self.changes["bridge"] and any(self.changes["bridge"]["parts"].values()):
            parts, total = self.parts()
            for name, amount in (parts | {"total": total}).items():
                yield f"{self.say(f'part.{name}')}: {amount} {self.unit}"


def describe(changes: dict[str, Any], language: str) -> str:
    """Return a comparison as text: the catch and why it moved, the inputs, then the results."""
    wording = ComparisonWording(changes, language)
    blocks = [[wording.title(side) for side in ("old", "new")], wording.lead()]
    if changes["changed"]:
        blocks.append(list(wording.notes()))
        moves = {name: list(wording.moves(name)) or [wording.say("neither")] for name in _SECTIONS}
        for section, lines in ({"bridge": [*wording.bridge()]} | wording.causes() | moves).items():
            if lines:
                blocks.append([wording.say(f"section.{section}"), *(f"  {x}" for x in lines)])
    return "\n\n".join("\n".join(block) for block in blocks if block)
