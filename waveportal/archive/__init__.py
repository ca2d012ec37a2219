"""Each station's merged, flagged series."""
