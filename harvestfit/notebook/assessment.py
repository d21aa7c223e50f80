"""What ``harvestfit.assess`` and ``harvestfit.load`` return."""

import io
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from harvestfit.assessment import publish
from harvestfit.errors import InputError
from harvestfit.results import Stored, earlier

if TYPE_CHECKING:
    import pandas
    import xarray
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def _png(figure: "Figure") -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=130)
    return content.getvalue()


class Assessment:
    """A finished assessment. It reads only stored results, so new and loaded ones are alike."""

    def __init__(self, stored: Stored) -> None:
        self.stored = stored

    def summary(self) -> dict[str, Any]:
        """Return a new dict with all that ``summary.json`` holds."""
        return self.stored.summary_json()

    @property
    def posterior(self) -> "xarray.Dataset":
        """Every draw, by chain and draw. It is a copy, which is yours to change."""
        stored = self.stored
        try:
            draws = stored.fit.posterior
        except InputError:  # Release 0.1 did not store the whole fit.
            draws = earlier.posterior(stored.stock, stored.start.dynamics, stored.posterior)
        return draws.copy(deep=True)

    def table(self, name: str) -> "pandas.DataFrame":
        """Return a table, such as "trajectory", "risk", "catch_options", "rules" or "checks"."""
        from harvestfit.notebook.tables import table_of

        return table_of(self.stored, name)

    def plot(self, name: str, ax: "Axes | None" = None) -> "Figure":
        """Draw a figure of the report, such as "kobe", on new axes or on ``ax``."""
        from harvestfit import report

        figure = report.figure(self.stored, name, ax)
        if ax is None:
            # Until pyplot is imported, a notebook shows a figure only if it has this method.
            figure._repr_png_ = partial(_png, figure)  # type: ignore[attr-defined]
        return figure

    def whatif(self, **options: Any) -> dict[str, Any]:
        """Try a policy, such as ``quota=150, years=10``, as ``harvestfit whatif --json`` does."""
        from harvestfit.whatif.answers import whatif

        return whatif(self.stored, **options)

    def save(self, folder: Path | str) -> None:
        """Write what ``results/<stock>/`` would hold. Earlier results stay whole if it fails."""
        publish(self.stored, Path(folder).expanduser())

    def __repr__(self) -> str:
        from harvestfit.notebook.overview import one_line

        return one_line(self.stored.summary)

    def _repr_html_(self) -> str:
        from harvestfit.notebook.overview import html_table

        return html_table(self.stored.summary)
