"""The figures of a report. Each function returns a chart, or ``None`` if the stock has none."""
