"""The two simple fits: the unharvested curve and the catch-driven fit."""
