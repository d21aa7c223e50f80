"""The count of the records that were dropped or flagged."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from harvestfit.errors import Place
from harvestfit.text import Message, message
from harvestfit.text.numbers import spans

_ROWS_NAMED = 3


@dataclass
class Tally:
    """The counts by kind, and notes on them. ``places`` are the sheets that the records are from.

    A note gives the first rows. It quotes no cell and no sheet's title, which may be a vessel's.
    """

    places: Sequence[Place]
    dropped: Counter[str] = field(default_factory=Counter)
    flagged: Counter[str] = field(default_factory=Counter)
    notes: list[Message] = field(default_factory=list)

    def drop(
        self, records: pd.DataFrame, which: pd.Series, kind: str, title: str = ""
    ) -> pd.DataFrame:
        """Return the records without those chosen. ``title`` is the column that is to blame."""
        if not which.any():
            return records
        self.dropped[kind] += int(which.sum())
        self._note("dropped", kind, records[which], title)
        return records[~which]

    def flag(self, records: pd.DataFrame, kind: str) -> None:
        if len(records):
            self.flagged[kind] += len(records)
            self._note("flagged", kind, records)

    def _note(self, verb: str, kind: str, found: pd.DataFrame, title: str = "") -> None:
        years, count = spans(found["year"].dropna().unique().astype(int).tolist()), len(found)
        why = message(f"records.{verb}.{kind}", years=years, title=title)
        first = [
            message("records.rows.of_table", row=row, table=at + 1) if self.places[1:] else row
            for at, row in found[["sheet", "row"]].head(_ROWS_NAMED).to_numpy().tolist()
        ]
        key = "records.rows.first" if count > _ROWS_NAMED else "records.rows.all"
        rows = message(key, rows=first, count=count)
        self.notes.append(message(f"records.{verb}.note", count=count, why=why, rows=rows))
