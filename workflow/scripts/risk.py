from harvestfit.assessment import risk
from harvestfit.results.findings import whole_summary
from harvestfit.results.writing import read_fit, risk_files
from harvestfit.study.job import job_of

with job_of(snakemake) as job:
    stock = job.stock()
    fit, fitted = read_fit(job.work.read("fit"), stock)
    outlook = job.watch.run(risk, fit)
    job.hand_on("risk", risk_files(whole_summary(fitted, outlook), outlook.start, stock))
