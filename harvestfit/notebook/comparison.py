"""What ``harvestfit.compare`` returns."""

from html import escape
from pathlib import Path
from typing import Any

from harvestfit.results import Stored


class Comparison(dict[str, Any]):
    """What ``harvestfit compare --json`` prints. It shows itself as that command's text."""

    def __init__(self, old: Stored, new: Stored) -> None:
        from harvestfit.report.compare import comparison

        super().__init__(comparison(old, new))
        self._old, self._new = old, new

    def save(self, file: Path | str) -> None:
        """Write the comparison as an ``.html`` page."""
        from harvestfit.report.compare.page import write_page

        write_page(self._old, self._new, self, Path(file).expanduser())

    def __str__(self) -> str:
        from harvestfit.report.compare import describe

        return describe(self, self._new.summary.language)

    def __repr__(self) -> str:
        from harvestfit.report.compare.wording import ComparisonWording

        return (
            f"<Comparison of {self['new']['stock']!r}. {ComparisonWording(self, 'en').headline()}>"
        )

    def _repr_html_(self) -> str:
        return f'<pre style="white-space: pre-wrap">{escape(str(self))}</pre>'
