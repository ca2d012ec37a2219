"""Flagged records and spectra as files that other tools, and Wave Portal itself, can read."""
