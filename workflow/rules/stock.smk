"""One stock's jobs. Each hands all the values so far to the next.

Every job pays for its imports, so stages that need the same libraries share one. Later jobs have
priority, so that few stocks are under way, and few values on disk, at a time.
"""


rule ingest:
    """Read the table and its settings, and work out CPUE and population."""
    output:
        so_far=temp(WORK / "{stock}/ingest.pickle"),
    params:
        entry=entry_of,
    log:
        LOGS / "{stock}/ingest.log",
    message:
        "{wildcards.stock}: reading"
    priority: 0
    script:
        "../scripts/ingest.py"


rule fit:
    """Make the three fits: least squares with lmfit, then MCMC with emcee."""
    input:
        earlier=rules.ingest.output.so_far,
        compiled=ancient(COMPILED),
    output:
        so_far=temp(WORK / "{stock}/fit.pickle"),
    log:
        LOGS / "{stock}/fit.log",
    message:
        "{wildcards.stock}: least squares and MCMC"
    priority: 1
    script:
        "../scripts/fit.py"


rule checks_and_risk:
    """Check the fit by refits and give a verdict, then project every draw under every policy."""
    input:
        earlier=rules.fit.output.so_far,
    output:
        so_far=temp(WORK / "{stock}/checks_and_risk.pickle"),
    log:
        LOGS / "{stock}/checks_and_risk.log",
    message:
        "{wildcards.stock}: checks and risk"
    priority: 2
    script:
        "../scripts/checks_and_risk.py"


rule report:
    """Write the tables, figures and reports, and publish results/<stock>/ whole."""
    input:
        earlier=rules.checks_and_risk.output.so_far,
    output:
        touch(WORK / "{stock}" / RECEIPT),
    params:
        entry=entry_of,
    log:
        LOGS / "{stock}/report.log",
    message:
        "{wildcards.stock}: report"
    priority: 3
    script:
        "../scripts/report.py"
