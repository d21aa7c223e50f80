"""The jobs that belong to no one stock."""


rule index:
    """List every stock, worst first."""
    input:
        index_request,
        [target_of(work.stock) for work in STOCKS.values()],
    output:
        page=update(report("results/index.html", category="All stocks")),
        table=update(report("results/portfolio.csv", category="All stocks")),
    log:
        LOGS / "index.log",
    localrule: True
    run:
        StudyState.of(STUDY).settle()


rule nothing:
    """What a dry run asks for when every chosen stock is up to date."""
