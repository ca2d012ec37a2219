"""Flagged records in, models out."""
