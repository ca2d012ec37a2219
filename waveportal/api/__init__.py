"""The public API and the data page of each station."""
