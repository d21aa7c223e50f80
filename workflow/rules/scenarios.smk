"""A stock with scenarios has a job for each, and `pool` then writes what `fit` would."""

SCENARIO = "scenario/{scenario}"


rule scenario:
    """Fit and check the stock under one scenario's settings."""
    input:
        data=data_of(SCENARIO, WORK / "{stock}" / SCENARIO / "fit.json"),
        series=by_content(SCENARIO, rules.ingest.output.series),
    output:
        summary=WORK / "{stock}" / SCENARIO / "fit.json",
        posterior=WORK / "{stock}" / SCENARIO / "posterior.nc",
    params:
        key=key_of(SCENARIO),
    log:
        LOGS / "{stock}/scenario-{scenario}.log",
    benchmark:
        BENCHMARKS / "{stock}/scenario-{scenario}.tsv"
    conda:
        "../envs/harvestfit.yaml"
    message:
        "{wildcards.stock}: scenario {wildcards.scenario}"
    priority: 1
    script:
        "../scripts/scenario.py"


rule pool:
    """Pool the scenarios' draws by their weights, give one verdict, and make the simple fits."""
    input:
        data=data_of("fit", WORK / "{stock}/fit/fit.json"),
        summaries=scenario_files("fit.json"),
        posteriors=scenario_files("posterior.nc"),
        series=by_content("fit", rules.ingest.output.series),
    output:
        summary=WORK / "{stock}/fit/fit.json",
        posterior=WORK / "{stock}/fit/posterior.nc",
        trajectory=WORK / "{stock}/fit/trajectory.csv",
    wildcard_constraints:
        stock=stocks_with(scenarios=True),
    params:
        key=key_of("fit"),
    log:
        LOGS / "{stock}/pool.log",
    benchmark:
        BENCHMARKS / "{stock}/pool.tsv"
    conda:
        "../envs/harvestfit.yaml"
    message:
        "{wildcards.stock}: pooling"
    priority: 2
    script:
        "../scripts/pool.py"
