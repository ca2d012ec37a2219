"""The printable report, and a station's working limits."""
