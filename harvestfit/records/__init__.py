"""From logbooks to a standardised index of abundance.

Files become ``sheets`` of cells, their columns get ``roles``, and ``cleaning`` gives a frame of
records. Its ``terms`` are fitted by ``glm``. ``index`` predicts each year, with errors from
``covariance``, and ``working`` shows how. ``standardising`` runs these steps in order.
"""
