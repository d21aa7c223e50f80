"""Harvest policies, their projection, and the advice that follows."""
