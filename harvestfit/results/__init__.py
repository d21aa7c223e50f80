"""What an assessment found, what is stored of it, and how that is read back."""

from harvestfit.results.schema import FORMAT, Summary
from harvestfit.results.stored import Stored, load, read_summary

__all__ = ["FORMAT", "Stored", "Summary", "load", "read_summary"]
