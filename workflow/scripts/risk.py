from harvestfit.assessment import risk
from harvestfit.study.job import stage

with stage(snakemake) as found:
    found.outlook = found.watch.run(risk, found.fit)
