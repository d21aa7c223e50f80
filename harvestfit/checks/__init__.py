"""Whether a fit can be trusted: the checks, and the verdict that they give together."""
