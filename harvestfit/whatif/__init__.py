"""The questions that ``harvestfit whatif`` and ``harvestfit species`` answer. Not a public API."""
