"""One module per group of demo stations. Each has a `stations()`."""
