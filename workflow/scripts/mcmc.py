from harvestfit.assessment import checks, curve_mcmc, fit
from harvestfit.study.job import stage

with stage(snakemake) as found:
    found.curve = found.watch.run(curve_mcmc, found.stock, found.population)
    found.fit = found.watch.run(fit, found.stock)
    found.verdict = found.watch.run(checks, found.fit)
