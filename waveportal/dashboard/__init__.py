"""The Dash app inside the site."""
