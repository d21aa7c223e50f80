"""MCMC with emcee, for any density."""
