"""Plain `snakemake` assesses every stock, as `harvestfit run` does. Your own rules can follow."""

from harvestfit.study import SNAKEFILE


include: SNAKEFILE


rule study:
    input:
        rules.all.input,
