import json

from harvestfit.results.writing import table_files
from harvestfit.study.job import job_of

with job_of(snakemake) as job:
    stock = job.read_table()
    print(*stock.notes, sep="\n")
    added = json.dumps(job.work.config.added_by(stock.settings)).encode()
    job.hand_on("ingest", job.watch.run(table_files, stock) | {"added.json": added})
