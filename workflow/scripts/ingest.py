from harvestfit.assessment import population
from harvestfit.study.job import ingest, stage

with stage(snakemake) as found:
    found.stock = ingest(snakemake.params.entry)
    found.population = found.watch.run(population, found.stock)
