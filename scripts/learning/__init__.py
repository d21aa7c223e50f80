"""The ways in which the ``learn_`` scripts learn from assessed stocks."""
