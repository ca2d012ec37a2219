"""Manual flags and threshold tuning."""
