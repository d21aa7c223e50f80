from harvestfit.assessment import fit_stage
from harvestfit.study.job import job_of
from harvestfit.study.warming import warm

with job_of(snakemake) as job:
    stock = job.stock()
    if stock.has_table:
        warm()
    job.hand_on("fit", fit_stage(stock, job.watch))
