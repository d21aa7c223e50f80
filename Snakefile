"""Assess every stock in data/ into results/.

    ingest → fit → risk → report, for each stock; then index
    ingest → scenario, for each → pool → risk → report, for a stock with scenarios
    standardise → ingest, for each set of records that a stock has

`harvestfit run` starts this workflow, and so does plain `snakemake`. See docs/running.md,
and docs/workflow.md for adding a rule of your own.
"""

from snakemake.utils import min_version

min_version("9.27")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/records.smk"
include: "workflow/rules/stock.smk"
include: "workflow/rules/scenarios.smk"
include: "workflow/rules/study.smk"


rule all:
    input:
        rules.index.output,
    default_target: True
