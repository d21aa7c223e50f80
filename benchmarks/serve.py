"""The browser page: the cost of a preview in JAGS runs, and how fast pages answer during a run.

python benchmarks/serve.py
"""

import io
import statistics
import tempfile
import time
from pathlib import Path

from benchmarks.baseline import jags_baseline, shared_folder
from harvestfit.serve.app import create_app


def main() -> None:
    table = (shared_folder() / "stocks/albacore.csv").read_bytes()
    with tempfile.TemporaryDirectory() as scratch:
        app = create_app(Path(scratch), "token")
        client, costs, waits = app.test_client(), [], []
        client.get("/?token=token")
        for number in range(6):
            began, files = time.process_time(), [(io.BytesIO(table), f"table{number}.csv")]
            draft = client.post("/add/", data={"files": files}, follow_redirects=True).request.path
            costs.append(time.process_time() - began)
        client.post(f"{draft}/describe", data={"name": "albacore"})
        while app.extensions["harvestfit"].runner.going:
            began = time.perf_counter()
            assert client.get("/").status_code == 200
            waits.append(time.perf_counter() - began)
            time.sleep(0.2)
    jags = jags_baseline("albacore")["cpu_s"]
    first, later = costs[0] / jags, statistics.median(costs[1:]) / jags
    print(f"A preview costs {later:.3f} JAGS runs; a server's first costs {first:.3f}.")
    print(f"During a run, the slowest of {len(waits)} pages took {max(waits) / jags:.3f} of one.")


if __name__ == "__main__":
    main()
