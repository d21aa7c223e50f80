from harvestfit.assessment import pool_stage
from harvestfit.study.job import job_of

with job_of(snakemake) as job:
    stock = job.stock()
    job.watch.seconds |= job.seconds_of(*job.work.scenarios)
    job.hand_on("fit", pool_stage(stock, job.scenario_files, job.watch))
