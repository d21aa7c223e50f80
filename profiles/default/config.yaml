# Snakemake takes these options when it is started in this folder.
cores: all
keep-going: true # One stock's failure does not stop the others.
keep-incomplete: true # A failed job does not delete the earlier results.
rerun-incomplete: true
force-use-threads: true # The jobs then share worker processes, and import their libraries once.
scheduler: greedy # The default starts a solver for every choice of jobs.
