"""Assess every stock in data/ into results/.

    ingest → fit → checks_and_risk → report, for each stock; then index

`harvestfit run` starts this workflow, and so does `snakemake --cores all`. A stock's jobs are
asked for only if its results do not match the content of its files. See docs/running.md.
"""

from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/common.smk"
include: "workflow/rules/stock.smk"
include: "workflow/rules/study.smk"


rule all:
    input:
        index_if_due,
    default_target: True
