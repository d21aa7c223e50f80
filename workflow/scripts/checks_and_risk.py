from harvestfit.assessment import checks, risk
from harvestfit.study.job import stage, without_extras

with stage(snakemake) as found, without_extras():
    found.verdict = found.watch.run(checks, found.fit)
    found.outlook = found.watch.run(risk, found.fit)
