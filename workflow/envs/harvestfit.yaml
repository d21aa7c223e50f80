# Used only with `snakemake --sdm conda`, in a clone. Otherwise jobs run in Snakemake's own Python.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python >=3.11
  - pip
  - pip:
      - ../.. # Conda runs pip in .snakemake/conda/, so this is the clone.
