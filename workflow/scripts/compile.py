from harvestfit.study.job import logged
from harvestfit.study.warming import warm

with logged(snakemake):
    warm()
