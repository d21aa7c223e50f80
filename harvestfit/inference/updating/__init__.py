"""How a fit expects its indices to read in years to come, and how they would update it."""
