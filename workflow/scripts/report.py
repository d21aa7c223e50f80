from contextlib import suppress

from harvestfit.assessment import publish
from harvestfit.results.writing import store
from harvestfit.study.job import job_of

with job_of(snakemake) as job:
    files = job.work.stock
    with suppress(OSError):
        files.results.rmdir()  # Snakemake made it, empty. New results appear by one rename.
    # The table is read again, since the notes on it can depend on any setting.
    stock = job.read_table()
    stored = store(stock, job.work.read("ingest", "fit", "risk"), job.seconds_of("fit", "risk"))
    language, with_index = None, True
    job.watch.run(publish, stored, files.results, files.fingerprint, language, with_index)
    job.work.share_posterior()
    job.work.drop_old_scenarios()
