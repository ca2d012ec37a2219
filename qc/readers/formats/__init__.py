"""One module per format. Each has a `FORMAT`, which the registry finds by itself."""
