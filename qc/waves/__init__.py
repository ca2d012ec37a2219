"""Wave physics and signal analysis."""
