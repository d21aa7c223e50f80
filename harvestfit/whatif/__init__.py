"""The questions that ``whatif``, ``rules`` and ``species`` answer. Not a public API."""
