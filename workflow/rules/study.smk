"""The jobs that belong to no one stock."""


localrules:
    compile,
    index,


rule compile:
    """Fill numba's cache, before the jobs that would each compile the same kernels."""
    output:
        touch(COMPILED),
    log:
        LOGS / "compile.log",
    message:
        "harvestfit: preparing the compiled models"
    priority: 4
    script:
        "../scripts/compile.py"


rule index:
    """Write results/index.html and results/portfolio.csv, and clear the work folder."""
    input:
        due_receipts,
    output:
        temp(touch(PRIVATE / "indexed")),
    log:
        LOGS / "index.log",
    script:
        "../scripts/index.py"


rule nothing:
    """What a dry run asks for when every chosen stock is up to date."""
