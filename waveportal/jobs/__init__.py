"""Background work. The rows in SQL are the truth; the broker only wakes the workers."""
