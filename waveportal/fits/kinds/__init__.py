"""One module per kind of model. Each has a `KIND`."""
