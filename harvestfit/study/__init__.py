"""A study: a folder with ``data/`` and ``results/``, and the workflow between them.

``stocks`` finds what is in ``data/``, and ``standing`` compares it with ``results/``. ``running``
takes the ``lock`` and has ``launch`` start Snakemake on the stocks that are out of date. Each
``job`` passes its values to the next through the ``work`` folder.
"""
