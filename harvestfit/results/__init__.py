"""What an assessment found, what is stored of it, and how that is read back."""

from harvestfit.results.findings import FORMAT, Findings, Fits
from harvestfit.results.stored import Stored, load, read_summary

__all__ = ["FORMAT", "Findings", "Fits", "Stored", "load", "read_summary"]
