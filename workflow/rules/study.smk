"""The jobs that belong to no one stock."""


rule index:
    """List every stock, worst first."""
    input:
        every_report,
    output:
        page=update(report("results/index.html", category="All stocks")),
        table=update(report("results/portfolio.csv", category="All stocks")),
    log:
        LOGS / "index.log",
    conda:
        "../envs/harvestfit.yaml"
    localrule: True
    script:
        "../scripts/index.py"


rule nothing:
    """What a dry run asks for when every chosen stock is up to date."""
