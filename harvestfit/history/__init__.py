"""A study's ``history/``: what harvestfit has replaced, and what later years remember of it.

    history/<stock>/<advice year>/   an assessment, whole
    history/<stock>/runs/001/        the inputs and summary of every assessment, in order
    history/<stock>/files/001/       a table and its settings, as they were before a change

Each folder appears by one rename, and none is ever changed or deleted.
"""
