# `harvestfit run --slurm` uses this profile. See docs/workflow.md.
executor: slurm
jobs: 100
latency-wait: 60 # seconds for a shared disk to show a new file
retries: 0
keep-incomplete: true # or a failed job would delete the earlier results

# A stock's jobs take seconds each, so they are submitted as one. Each scenario goes by itself.
groups:
  - fit=stock
  - pool=stock
  - risk=stock
  - report=stock
  - report_by_stand_in=stock

default-resources:
  mem_mb: 1500
