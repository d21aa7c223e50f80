"""The compiled likelihood of the state-space model."""
