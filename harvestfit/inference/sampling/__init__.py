"""MCMC with ensembles of walkers, for any density that is worked out for many points at once."""
