from harvestfit.results.writing import table_files
from harvestfit.study.job import job_of

with job_of(snakemake) as job:
    stock = job.read_table()
    print(*stock.notes, sep="\n")
    job.hand_on("ingest", job.watch.run(table_files, stock))
