"""What a column could be, and the evidence for it, with one module for each role.

A module has ``candidates(known)``. It looks at the columns that are still open, and yields a
``Candidate`` where the evidence is enough, or a ``Doubt`` where it is not. It changes nothing:
``ingest/decision.py`` lists the modules in order, and decides.
"""
