"""A stock with scenarios has a job for each, and `pool` then writes what `fit` would."""


rule scenario:
    """Fit and check the stock under one scenario's settings."""
    input:
        series=rules.ingest.output.series,
    output:
        summary=WORK / "{stock}/scenario/{scenario}/fit.json",
        posterior=WORK / "{stock}/scenario/{scenario}/posterior.nc",
    params:
        key=key_of("scenario/{scenario}"),
    log:
        LOGS / "{stock}/scenario-{scenario}.log",
    resources:
        runtime=40,
    message:
        "{wildcards.stock}: scenario {wildcards.scenario}"
    priority: 1
    run:
        do("scenario/{scenario}", wildcards, log)


rule pool:
    """Pool the scenarios' draws by their weights, give one verdict, and make the simple fits."""
    input:
        scenarios=scenario_files,
        series=rules.ingest.output.series,
    output:
        summary=WORK / "{stock}/fit/fit.json",
        posterior=WORK / "{stock}/fit/posterior.nc",
    wildcard_constraints:
        stock=stocks_with(scenarios=True),
    params:
        key=key_of("fit"),
    log:
        LOGS / "{stock}/pool.log",
    resources:
        runtime=5,
    message:
        "{wildcards.stock}: pooling"
    priority: 2
    run:
        do("fit", wildcards, log)
