"""A study: a folder with ``data/`` and ``results/``, and the workflow between them.

``stocks`` finds what is in ``data/``, and ``state`` compares it with ``results/``. ``running``
takes the ``lock`` and has ``launch`` start Snakemake on the stocks that are out of date. Its rules
give their ``jobs`` to ``workers``, and each job hands its files on through the ``work`` folder.
``background`` offers all this to a program that cannot wait for it.
"""

from harvestfit.study.bundled import SNAKEFILE

__all__ = ["SNAKEFILE"]
