from harvestfit.assessment import scenario_stage
from harvestfit.study.job import job_of
from harvestfit.study.warming import warm

with job_of(snakemake) as job:
    stock, stage = job.stock(), f"scenario/{snakemake.wildcards.scenario}"
    warm()
    job.hand_on(stage, scenario_stage(stock, job.work.scenarios[stage].name, job.watch))
