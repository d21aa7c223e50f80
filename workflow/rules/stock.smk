"""One stock's jobs. Later ones have priority, so that stocks finish one after another.

Each `key` covers the content of the table, so the files in data/ are no rule's input: Snakemake
would go by their times, and refuse one that is dated ahead.

On a cluster the minutes of a stock's jobs add up, as they are submitted as one.
"""


rule ingest:
    """Read the table, and work out CPUE and population."""
    input:
        standardised_files,
    output:
        series=WORK / "{stock}/ingest/stock.json",
        settings=WORK / "{stock}/ingest/settings.json",
        table=WORK / "{stock}/ingest/table.csv",
        population=WORK / "{stock}/ingest/population.csv",
    params:
        key=key_of("ingest"),
    log:
        LOGS / "{stock}/ingest.log",
    message:
        "{wildcards.stock}: reading"
    localrule: True  # Bad input is then named at once, and waits in no cluster's queue.
    run:
        do("ingest", wildcards, log)


rule fit:
    """Make the three fits. Check the last by refits, and give a verdict."""
    input:
        series=rules.ingest.output.series,
    output:
        summary=WORK / "{stock}/fit/fit.json",
        posterior=WORK / "{stock}/fit/posterior.nc",
    wildcard_constraints:
        stock=stocks_with(scenarios=False),
    params:
        key=key_of("fit"),
    log:
        LOGS / "{stock}/fit.log",
    resources:
        runtime=40,
    message:
        "{wildcards.stock}: fits and checks"
    priority: 1
    run:
        do("fit", wildcards, log)


rule risk:
    """Project every draw under every policy, and give advice."""
    input:
        fit=rules.fit.output.summary,
        posterior=ancient(rules.fit.output.posterior),  # It is too large for a checksum.
        series=rules.ingest.output.series,
    output:
        summary=WORK / "{stock}/risk/summary.json",
        table=WORK / "{stock}/risk/risk.csv",
        trajectory=WORK / "{stock}/risk/trajectory.csv",
        start=WORK / "{stock}/risk/projection.nc",
    params:
        key=key_of("risk"),
    log:
        LOGS / "{stock}/risk.log",
    resources:
        runtime=10,
    message:
        "{wildcards.stock}: risk and advice"
    priority: 2
    run:
        do("risk", wildcards, log)


rule report:
    """Draw the figures and reports, and publish results/<stock>/ whole.

    `update` keeps the earlier results in place until the new ones are ready.
    """
    input:
        report_request,
        summary=rules.risk.output.summary,
        series=rules.ingest.output.series,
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
    resources:
        runtime=5,
    message:
        "{wildcards.stock}: report"
    priority: 3
    run:
        do("report", wildcards, log)


# A name such as `cod {x}` cannot be in a rule's path, so its job leaves a receipt instead.
use rule report as report_by_stand_in with:
    output:
        touch(WORK / "{stock}/published"),
