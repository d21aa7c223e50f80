from harvestfit.assessment import risk_stage
from harvestfit.study.job import job_of

with job_of(snakemake) as job:
    stock, fitted = job.stock(), job.work.read("fit")
    job.hand_on("risk", risk_stage(stock, fitted, job.watch, job.scenario_files))
