"""From a stock to estimates: the population series, least squares, and the two MCMC fits."""
