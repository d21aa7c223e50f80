"""One stock's jobs. Each is rerun only when its `key` changes.

Every job pays for its imports, so stages that need the same libraries share one. Later jobs have
priority, so that stocks finish one after another.
"""


rule ingest:
    """Read the table, and work out CPUE and population."""
    input:
        data=data_of("ingest", WORK / "{stock}/ingest/stock.json"),
    output:
        series=WORK / "{stock}/ingest/stock.json",
        settings=WORK / "{stock}/ingest/added.json",
        table=WORK / "{stock}/ingest/table.csv",
        population=WORK / "{stock}/ingest/population.csv",
    params:
        key=key_of("ingest"),
    log:
        LOGS / "{stock}/ingest.log",
    benchmark:
        BENCHMARKS / "{stock}/ingest.tsv"
    conda:
        "../envs/harvestfit.yaml"
    message:
        "{wildcards.stock}: reading"
    localrule: True  # Bad input is then named at once, and waits in no cluster's queue.
    script:
        "../scripts/ingest.py"


rule fit:
    """Make the three fits, with lmfit and emcee. Check the last by refits, and give a verdict."""
    input:
        data=data_of("fit", WORK / "{stock}/fit/fit.json"),
        series=by_content("fit", rules.ingest.output.series),
    output:
        summary=WORK / "{stock}/fit/fit.json",
        posterior=WORK / "{stock}/fit/posterior.nc",
        trajectory=WORK / "{stock}/fit/trajectory.csv",
    wildcard_constraints:
        stock=stocks_with(scenarios=False),
    params:
        key=key_of("fit"),
    log:
        LOGS / "{stock}/fit.log",
    benchmark:
        BENCHMARKS / "{stock}/fit.tsv"
    conda:
        "../envs/harvestfit.yaml"
    message:
        "{wildcards.stock}: fits and checks"
    priority: 1
    script:
        "../scripts/fit.py"


rule risk:
    """Project every draw under every policy, and give advice."""
    input:
        data=data_of("risk", WORK / "{stock}/risk/summary.json"),
        fit=rules.fit.output.summary,
        scenarios=scenario_files("posterior.nc"),
        posterior=by_content("risk", rules.fit.output.posterior),
        series=by_content("risk", rules.ingest.output.series),
    output:
        summary=WORK / "{stock}/risk/summary.json",
        table=WORK / "{stock}/risk/risk.csv",
        start=WORK / "{stock}/risk/projection.nc",
    params:
        key=key_of("risk"),
    log:
        LOGS / "{stock}/risk.log",
    benchmark:
        BENCHMARKS / "{stock}/risk.tsv"
    conda:
        "../envs/harvestfit.yaml"
    message:
        "{wildcards.stock}: risk and advice"
    priority: 2
    script:
        "../scripts/risk.py"


rule report:
    """Draw the figures and reports, and publish results/<stock>/ whole.

    `update` keeps the earlier results in place until the new ones are ready.
    """
    input:
        *rules.risk.output,
        by_content("report", *rules.ingest.output, *rules.fit.output),
        data=data_of("report", "results/{stock}/report.html"),
    output:
        page=update(report("results/{stock}/report.html", "../report/stock.rst", "Stocks")),
        pdf=update("results/{stock}/report.pdf"),
        summary=update("results/{stock}/summary.json"),
        table=update("results/{stock}/table.csv"),
        trajectory=update("results/{stock}/trajectory.csv"),
        risk=update("results/{stock}/risk.csv"),
        posterior=update("results/{stock}/posterior.nc"),
    params:
        key=key_of("report"),
    log:
        LOGS / "{stock}/report.log",
    benchmark:
        BENCHMARKS / "{stock}/report.tsv"
    conda:
        "../envs/harvestfit.yaml"
    message:
        "{wildcards.stock}: report"
    priority: 3
    script:
        "../scripts/report.py"


# A name such as `cod {x}` cannot be in a rule's path, so its job leaves a receipt instead.
use rule report as report_by_stand_in with:
    input:
        *rules.risk.output,
        by_content("report", *rules.ingest.output, *rules.fit.output),
        data=data_of("report", WORK / "{stock}/published"),
    output:
        touch(WORK / "{stock}/published"),
