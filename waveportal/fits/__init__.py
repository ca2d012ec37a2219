"""Models fitted to a station, kept in step with its data."""
