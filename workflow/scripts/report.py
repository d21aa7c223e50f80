from harvestfit.assessment import Assessment
from harvestfit.results import Findings, Fits
from harvestfit.results.publishing import publishing
from harvestfit.study.job import stage

entry = snakemake.params.entry
with stage(snakemake) as found, publishing(entry.results, entry.fingerprint) as draft:
    fits = Fits(found.population, found.simple, found.curve, found.fit)
    assessment = Assessment(Findings(fits, found.verdict, found.outlook), found.watch.seconds)
    found.watch.run(assessment.write, draft)
