"""Stations, and who may see them."""
