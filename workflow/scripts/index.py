from pathlib import Path

from harvestfit.study.job import logged
from harvestfit.study.standing import Standing

with logged(snakemake):
    Standing.of(Path()).settle()
