"""Parts of the views that show a model fitted to a station."""
