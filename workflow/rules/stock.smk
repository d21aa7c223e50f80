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


rule least_squares:
    """Fit the curve and the catch-driven model with lmfit."""
    input:
        earlier=rules.ingest.output.so_far,
        compiled=ancient(COMPILED),
    output:
        so_far=temp(WORK / "{stock}/least_squares.pickle"),
    log:
        LOGS / "{stock}/least_squares.log",
    message:
        "{wildcards.stock}: least squares"
    priority: 1
    script:
        "../scripts/least_squares.py"


rule mcmc:
    """Sample the curve and the state-space model with emcee, and check the fit by refits."""
    input:
        earlier=rules.least_squares.output.so_far,
    output:
        so_far=temp(WORK / "{stock}/mcmc.pickle"),
    log:
        LOGS / "{stock}/mcmc.log",
    message:
        "{wildcards.stock}: MCMC and checks"
    priority: 2
    script:
        "../scripts/mcmc.py"


rule risk:
    """Project every draw under every policy."""
    input:
        earlier=rules.mcmc.output.so_far,
    output:
        so_far=temp(WORK / "{stock}/risk.pickle"),
    log:
        LOGS / "{stock}/risk.log",
    message:
        "{wildcards.stock}: risk"
    priority: 3
    script:
        "../scripts/risk.py"


rule report:
    """Write the tables, figures and reports, and publish results/<stock>/ whole."""
    input:
        earlier=rules.risk.output.so_far,
    output:
        touch(WORK / "{stock}" / RECEIPT),
    params:
        entry=entry_of,
    log:
        LOGS / "{stock}/report.log",
    message:
        "{wildcards.stock}: report"
    priority: 4
    script:
        "../scripts/report.py"
