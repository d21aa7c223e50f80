from harvestfit.assessment import least_squares
from harvestfit.study.job import stage

with stage(snakemake) as found:
    found.simple = found.watch.run(least_squares, found.stock, found.population)
