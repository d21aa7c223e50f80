"""How fast are large tables read, against splitting them into cells with ``csv``?

    python benchmarks/reading.py [--rows 200000]

The tables are simulated. Each is taken as far as ``add`` takes it before writing.
"""

import argparse
import csv
import datetime
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from harvestfit.ingest.adding import prepare


def tables(rows: int) -> Iterator[tuple[str, str, list[str]]]:
    """Yield each table's name, its header, and what its rows begin with."""
    days = [datetime.date(1400, 1, 1) + datetime.timedelta(day) for day in range(rows)]
    yield "a row a day", "date,catch,effort", list(map(str, days))
    years = [f"s{row // 100},{1920 + row % 100}" for row in range(rows)]
    yield "a century of each of many stocks", "stock,year,catch,cpue", years


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=200_000)
    rows, rng = parser.parse_args().rows, np.random.default_rng(0)
    for name, header, starts in tables(rows):
        values = rng.uniform(30, 50, (rows, 2))
        lines = [f"{s},{a:.2f},{b:.2f}" for s, (a, b) in zip(starts, values, strict=True)]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "table.csv")
            path.write_text("\n".join([header, *lines]), encoding="utf-8")
            began = time.process_time()
            list(csv.reader(lines))
            split = time.process_time()
            assert prepare([path], None, None).stocks
            read = time.process_time() - split
        print(f"{name}: {read:.1f} CPU-s, {read / (split - began):.0f} times csv.reader")


if __name__ == "__main__":
    main()
