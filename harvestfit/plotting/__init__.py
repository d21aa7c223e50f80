"""One look for every figure, and the parts that figures share. All draw on matplotlib's axes."""
