from harvestfit.assessment import risk_stage
from harvestfit.study.job import job_of

with job_of(snakemake) as job:
    job.hand_on("risk", risk_stage(job.stock(), job.work.read("fit"), job.watch))
