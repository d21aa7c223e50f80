from harvestfit.assessment import curve_mcmc, fit, least_squares
from harvestfit.study.job import stage, without_extras

with stage(snakemake) as found, without_extras():
    found.simple = found.watch.run(least_squares, found.stock, found.population)
    found.curve = found.watch.run(curve_mcmc, found.stock, found.population)
    found.fit = found.watch.run(fit, found.stock)
