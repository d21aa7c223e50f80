"""From logbooks to a standardised index of abundance.

1. Reading. Files become ``sheets``, their ``columns`` get ``roles``, and ``cleaning`` gives a frame
   of records, with a ``tally`` of those that it dropped.
2. Fitting. For each of the ``periods`` whose years can be compared, ``glm`` fits the ``terms``,
   ``index`` predicts the years with their errors, and ``working`` shows how.
3. ``standardising`` runs these steps, under the rules of ``confidentiality``.

``alone`` serves the command and the function, ``stocks`` joins the index to a stock, and ``adding``
brings records into a study. Importing the last two costs neither pandas nor glum.
"""
