"""The two ways in which ``learn_priors.py`` learns from assessed stocks."""
