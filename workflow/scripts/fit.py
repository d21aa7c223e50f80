from harvestfit.assessment import checks, fit_all
from harvestfit.results.writing import fit_files
from harvestfit.study.job import job_of, without_extras
from harvestfit.study.warming import warm

with job_of(snakemake) as job:
    stock = job.stock()
    with without_extras():
        if stock.has_table:
            warm()
        fits = fit_all(stock, job.watch)
        verdict = job.watch.run(checks, fits.state_space)
    job.hand_on("fit", fit_files(fits, fits.summary() | {"verdict": verdict.summary("en")}))
